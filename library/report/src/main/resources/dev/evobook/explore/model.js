// What the reader has chosen, and the rows that follow from it. Every view draws from this and writes to it.

import { colouring, themeOf } from "./colours.js";
import { dataset, FAILED, rowsWhere, survey } from "./data.js";
import { choose, frontOf } from "./front.js";
import { cellText, extent } from "./numbers.js";

/** Choices are kept by the columns' names, so they outlast the arrival of new rows. */
export class Model {
  /** @type {Map<string, Filter>} */
  filters = new Map();
  /** @type {Map<string, Interval>} */
  zooms = new Map();
  /** @type {Map<string, boolean>} */
  logs = new Map();
  /** @type {Map<string, number>} */
  weights = new Map();
  /** Infinity follows the last step. */
  step = Infinity;
  onlyStep = false;
  colourBy = "";
  dragZooms = false;
  /** While the pointer is down, axes stay as they are. */
  dragging = false;
  hovered = -1;
  pinned = -1;
  missedMessages = false;

  /** Counts the changes that move the rows; a change of the selection does not. */
  layout = 0;
  /** The rows up to the step, those of them that the step filter lets pass, and those selected. Best first, or the front. */
  reached = new Uint32Array();
  current = new Uint32Array();
  selected = new Uint32Array();
  /** @type {number[]} */
  front = [];
  /** With several objectives, the best is what the weights pick. */
  best = -1;
  knee = -1;

  /** @type {Record<"draw" | "hover", (() => void)[]>} */
  #listeners = { draw: [], hover: [] };
  #frame = 0;

  /** @param {Payload} payload @param {HTMLElement} root */
  constructor(payload, root) {
    this.root = root;
    this.data = dataset(payload);
    this.theme = themeOf(root);
    this.colours = colouring(this);
  }

  /** Takes more rows of a running search. @param {Payload[]} letters */
  extend(letters) {
    const before = this.data;
    for (const letter of letters) {
      const { payload, columns } = this.data;
      // A letter with other columns belongs to a page that has not come.
      if (letter.sequence <= payload.sequence || letter.columns.length !== columns.length) continue;
      this.missedMessages ||= letter.sequence !== payload.sequence + 1;
      this.data = dataset(letter, this.data);
    }
    if (this.data !== before) this.change();
  }

  /** Takes all rows anew. @param {Payload} payload */
  replace(payload) {
    const pinnedId = this.data.id.values[this.pinned];
    this.data = dataset(payload);
    this.change({ pinned: this.data.id.values.indexOf(pinnedId), hovered: -1, missedMessages: false });
  }

  /** @param {"draw" | "hover"} event @param {() => void} listener */
  on(event, listener) {
    this.#listeners[event].push(listener);
  }

  /** @param {Partial<Model>} changes */
  change(changes = {}) {
    Object.assign(this, changes);
    const { data, step } = this;
    const steps = data.only("step")?.values;
    const last = this.shownStep;
    this.reached = steps ? data.order.filter((row) => !(steps[row] > step)) : data.order;
    this.front = data.objectives.length > 1 ? frontOf(data, this.reached) : [];
    const marks = data.only("front")?.values.fill(1) ?? [];
    for (const row of this.front) marks[row] = 0;
    if (this.front.length)
      this.reached = Uint32Array.from([...this.front, ...this.reached.filter((row) => marks[row])]);
    this.current = steps && this.onlyStep ? this.reached.filter((row) => steps[row] === last) : this.reached;
    this.theme = themeOf(this.root);
    this.colours = colouring(this);
    this.layout++;
    this.select();
  }

  /** Applies the filters and the weights. */
  select() {
    const { data } = this;
    let rows = this.current;
    for (const [name, filter] of this.filters) {
      const column = data.named(name);
      if (column) rows = passing(rows, column, filter);
    }
    this.selected = rows;
    if (data.objectives.length > 1) {
      const { pick, knee } = choose(
        data,
        this.front,
        rows,
        data.objectives.map((o) => this.weights.get(o.name) ?? 1),
      );
      [this.best, this.knee] = [pick, knee];
    } else {
      this.best = data.objectives.length && data.states[this.reached[0]] < FAILED ? this.reached[0] : -1;
    }
    this.redraw();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (!this.root.clientWidth) return;
      for (const listener of [...this.#listeners.draw, ...this.#listeners.hover]) listener();
    });
  }

  /** @param {string} name @param {Filter | null} filter */
  filter(name, filter) {
    if (filter) this.filters.set(name, filter);
    else this.filters.delete(name);
    this.select();
  }

  /** @param {number} row */
  hover(row) {
    if (row === this.hovered) return;
    this.hovered = row;
    for (const listener of this.#listeners.hover) listener();
  }

  /** @param {number} row */
  pin(row) {
    this.pinned = row;
    this.redraw();
  }

  get shownStep() {
    return this.data.steps.findLast((step) => step <= this.step) ?? 0;
  }

  /** @param {Column} column */
  isLog(column) {
    return !column.choices && (this.logs.get(column.name) ?? survey(column).log);
  }

  /** The values of a column in these rows. @param {Column} column @param {Uint32Array} rows */
  rangeOf(column, rows) {
    return extent(
      Float64Array.from(rows).map((row) => column.values[row]),
      this.isLog(column),
    );
  }

  /** @param {number} row */
  titleOf(row) {
    const { data } = this;
    const group = data.only("group");
    const state = data.states[row] ? `, ${data.only("state")?.choices?.[data.states[row]]}` : "";
    return `${group ? `${cellText(group, row)}, ` : ""}${data.id.label} ${cellText(data.id, row)}${state}`;
  }

  /** The named columns and the objectives, for a tooltip. @param {number} row @param {Column[]} first */
  describe(row, first) {
    const columns = new Set([...first, ...this.data.withRole("objective", "step")]);
    columns.delete(this.data.id);
    return [...columns].map((column) => [column.label, cellText(column, row, 10)]);
  }
}

/** @param {Uint32Array} rows @param {Column} column @param {Filter} filter */
function passing(rows, { values, choices }, { low, high, missing = false, names }) {
  const allowed = names && choices?.map((choice) => names.includes(choice));
  return rowsWhere(rows, (row) => {
    const value = values[row];
    if (Number.isNaN(value)) return missing;
    return allowed ? allowed[value] : value >= low && value <= high;
  });
}
