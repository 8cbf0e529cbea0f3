// One line a row across the columns. A drag along an axis selects a range of it, and a drag of its name moves it.

import { axisChooser } from "./axes.js";
import { brush, pointAtRows } from "./brush.js";
import { FEASIBLE, INFEASIBLE, survey } from "./data.js";
import { html, panel, refill, svg } from "./dom.js";
import { clamp, count, digitsFor, format } from "./numbers.js";
import { axisOf, ruler } from "./scales.js";
import { pathThrough, stage, widthOf } from "./stage.js";

const [HEIGHT, TOP, BOTTOM, NARROWEST, WIDEST_STAGE] = [236, 48, 216, 58, 8000];

/** More lines than this only fill the view, and take long. */
const [MOST_LINES, MOST_LINES_IN_A_DRAG] = [800, 200];

/** Dashes are slow to draw, and in a crowd cannot be seen. */
const MOST_DASHED = 200;

/** @param {Model} model @param {Tip} tip */
export function parallelView(model, tip) {
  const view = stage(model, "Parallel coordinates", HEIGHT);
  const scroller = html("div", { class: "scroller" }, view.element);
  const [marks, pointed] = [svg("g", { class: "marks" }), svg("g", { class: "pointed marks" })];
  view.surface.append(marks, pointed);
  const chooser = axisChooser(model);
  const hint = html("span", { class: "hint" });
  /** @type {Map<string, ReturnType<typeof axisParts>>} */
  const parts = new Map();
  /** @type {{column: Column, x: number, ruler: Ruler}[]} */
  let axes = [];
  /** @type {number[]} */
  let drawn = [];
  let placed = -1;

  const xs = () => axes.map(({ x }) => x);
  const ys = (/** @type {number} */ row) => axes.map(({ column, ruler }) => ruler.place(column.values[row]));

  /** The elements of one axis. They outlast redraws, to keep the focus and a drag. @param {string} name */
  function axisParts(name) {
    const title = svg("text", { class: "name", tabindex: 0, role: "button" });
    title.addEventListener("keydown", (event) => {
      const way = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (way) chooser.move(name, axes.findIndex(({ column }) => column.name === name) + way);
      else if (event.key === "Delete") chooser.hide(name);
      else return;
      event.preventDefault();
    });
    const [ticks, selector] = [svg("g"), brush(model, false)];
    const element = svg("g", { class: "column" }, ticks, title, selector.element);
    const drag = d3.drag().container(view.surface);
    drag.on("drag", ({ x }) => element.setAttribute("transform", `translate(${x} 0)`));
    drag.on("end", ({ x }) =>
      chooser.move(
        name,
        d3.minIndex(axes, (axis) => Math.abs(axis.x - x)),
      ),
    );
    d3.select(/** @type {Element} */ (title)).call(drag);
    view.surface.append(element);
    return { element, title, ticks, selector };
  }

  /** Where the two ends would read the same, the upper one is told as the distance between them. @param {Column} column @param {Ruler} along */
  function tickLabels(column, along) {
    const { choices, range, hasMissing } = along.axis;
    if (choices) return along.ticks(0).marks.map(({ at, text }) => svg("text", { class: "note", y: at + 4 }, text));
    const andBelow = along.axis.log && survey(column).range[0] <= 0 ? "≤ " : "";
    const [low, high] = range.map((value) => format(value, digitsFor(range, 6) - 1));
    const top = low === high && range[1] > range[0] ? `+${format(range[1] - range[0], 2)}` : high;
    return [
      svg("text", { class: "tick", y: TOP - 5 }, top),
      svg("text", { class: "tick", y: BOTTOM + (hasMissing ? -5 : 13) }, andBelow + low),
      hasMissing && svg("text", { class: "tick", y: BOTTOM + 13 }, "none"),
    ];
  }

  /** Names are never cut: they take two rows if one is too short, and then the view scrolls. */
  function arrange() {
    const columns = chooser.columns();
    const titles = columns.map((column) =>
      model.isLog(column) ? `${column.label} (log)`.replace(/\) \(log\)$/, ", log)") : column.label,
    );
    const widths = titles.map((title) => widthOf(model, title) + 12);
    const least = columns.map(({ choices }) =>
      Math.max(NARROWEST, ...(choices ?? []).map((choice) => widthOf(model, choice, 10.5) + 12)),
    );
    const room = scroller.clientWidth - 1;
    const staggered = d3.sum(widths, (width, i) => Math.max(width, least[i])) > room;
    /** @type {number[]} */
    const places = [];
    const after = (/** @type {number} */ i, /** @type {number} */ j, /** @type {number[]} */ sizes) =>
      j < 0 ? sizes[i] / 2 : places[j] + (sizes[j] + sizes[i]) / 2;
    for (const i of columns.keys())
      places.push(Math.max(after(i, i - 1, least), after(i, i - (staggered ? 2 : 1), widths)));
    const needed = Math.max(0, ...places.map((x, i) => x + Math.max(widths[i], least[i]) / 2));
    const extra = Math.max(0, room - needed) / Math.max(1, columns.length - 1);
    view.element.style.width = `${clamp(needed, room, WIDEST_STAGE)}px`;
    axes = columns.map((column, i) => {
      const along = ruler(axisOf(model, column, 0), [BOTTOM, TOP]);
      const x = Math.round(places[i] + i * extra);
      const { element, title, ticks } = parts.get(column.name) ?? addAxis(column.name);
      element.setAttribute("transform", `translate(${x} 0)`);
      title.setAttribute("y", staggered && i % 2 === 0 ? "13" : "27");
      title.setAttribute("aria-label", `Axis ${column.label}: the arrow keys move it, and Delete hides it`);
      title.textContent = titles[i];
      const limit = along.place(column.limit ?? Infinity);
      refill(
        ticks,
        svg("path", { class: "axis", d: `M0 ${TOP}V${BOTTOM}` }),
        limit > TOP && limit <= BOTTOM && svg("path", { class: "bar", d: `M-8 ${limit}h16` }),
        tickLabels(column, along),
      );
      return { column, x, ruler: along };
    });
    for (const [name, { element }] of parts) {
      element.style.display = columns.some((column) => column.name === name) ? "" : "none";
    }
  }

  /** @param {string} name */
  function addAxis(name) {
    const made = axisParts(name);
    parts.set(name, made);
    return made;
  }

  /** An even sample from best to worst, and the rows at the ends of each axis. @param {Uint32Array} rows */
  function sample(rows) {
    const most = model.dragging ? MOST_LINES_IN_A_DRAG : MOST_LINES;
    if (rows.length <= most) return [...rows];
    const ends = new Set();
    for (const { column } of model.dragging ? [] : axes) {
      const { values } = column;
      let [[high, low], lowest, highest] = [survey(column).range, rows[0], rows[0]];
      for (const row of rows) {
        if (values[row] < low) [low, lowest] = [values[row], row];
        if (values[row] > high) [high, highest] = [values[row], row];
      }
      ends.add(lowest).add(highest);
    }
    const even = d3.range(most).map((i) => rows[Math.floor((i * rows.length) / most)]);
    return [...new Set([...even, ...ends])];
  }

  /** @param {Pen} pen */
  function paintSelected(pen) {
    const [across, ink] = [xs(), clamp(8 / Math.sqrt(drawn.length), 0.3, 0.9)];
    const { states } = model.data;
    for (const row of drawn.toReversed()) {
      const colour = states[row] > INFEASIBLE ? model.theme.failed : model.colours.of(row);
      const [flawed, few] = [states[row] !== FEASIBLE, drawn.length <= MOST_DASHED];
      pen.line(across, ys(row), colour, flawed && !few ? ink / 2 : ink, flawed && few);
    }
  }

  /** @param {Pen} pen */
  function paintAll(pen) {
    for (const row of sample(model.reached)) pen.line(xs(), ys(row), model.theme.faded, 0.35, false);
  }

  /** @param {number} row @param {string} kind */
  const trace = (row, kind) =>
    row >= 0 &&
    svg("path", {
      class: kind,
      d: pathThrough(
        xs(),
        ys(row).map((y) => clamp(y, TOP - 2, BOTTOM + 2)),
      ),
    });

  model.on("draw", () => {
    chooser.draw();
    if (placed !== model.layout && !model.dragging) arrange();
    placed = model.layout;
    // While the axes are held, new rows still arrive.
    axes = axes.map((axis) => ({ ...axis, column: model.data.named(axis.column.name) ?? axis.column }));
    drawn = sample(model.selected);
    const area = { x: 0, y: TOP - 2, width: view.element.clientWidth, height: BOTTOM - TOP + 4 };
    view.paint(area, paintAll, paintSelected);
    refill(marks, trace(model.best, "halo"), trace(model.best, "best"), trace(model.pinned, "pinned"));
    for (const { column, ruler } of axes) {
      const strip = { x: -9, y: TOP, width: 18, height: BOTTOM - TOP };
      parts.get(column.name)?.selector.update(strip, [{ name: column.name, ruler }]);
    }
    hint.textContent =
      drawn.length < model.selected.length
        ? `Lines for ${count(drawn.length)} of ${count(model.selected.length)}. Drag along an axis to select`
        : "Drag along an axis to select";
  });
  model.on("hover", () => refill(pointed, trace(model.hovered, "ring")));

  pointAtRows(model, tip, view.surface, (x, y) => {
    const index = clamp(d3.bisect(xs(), x), 1, axes.length - 1);
    const [left, right] = [axes[index - 1], axes[index]];
    // On an axis the pointer belongs to its brush.
    if (!left || !right || axes.some((axis) => Math.abs(axis.x - x) <= 9)) return { row: -1, columns: [] };
    const share = clamp((x - left.x) / (right.x - left.x), 0, 1);
    const distance = (/** @type {number} */ row) => {
      const [from, to] = [left, right].map(({ ruler, column }) => ruler.place(column.values[row]));
      return Math.abs(from + share * (to - from) - y);
    };
    const row = d3.least(drawn, distance) ?? -1;
    return { row: distance(row) < 6 ? row : -1, columns: [left.column, right.column] };
  });
  view.surface.addEventListener("click", () => model.hovered >= 0 && model.pin(model.hovered));

  return panel("parallel", "Parallel coordinates", [hint, chooser.element, view.saveButton], scroller);
}
