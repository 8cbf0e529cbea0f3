// Which columns are parallel axes, in which order, and which have a log scale.

import { FEASIBLE, survey, varies } from "./data.js";
import { checkbox, html, refill, whenChanged } from "./dom.js";

const MOST_AT_FIRST = 40;
const MOST_CHOICES_AT_FIRST = 30;

/** @param {Model} model */
export function axisChooser(model) {
  /** The names that the reader has put in order, and those shown or hidden by hand. @type {string[]} */
  let order = [];
  /** @type {Map<string, boolean>} */
  const choices = new Map();
  const list = html("div", { class: "popup" });
  const element = html("details", {}, html("summary", {}, "Axes"), list);
  element.addEventListener("keydown", (event) => {
    if (event.key === "Escape") element.open = false;
  });
  const update = whenChanged();
  /** @type {ReturnType<typeof checkbox>[][]} */
  let boxes = [];

  function usual() {
    const { data } = model;
    const [inputs, results] = [data.withRole("group", "variable"), data.withRole("constraint", "output", "objective")];
    const state = data.states.some((value) => value !== FEASIBLE) ? data.withRole("state") : [];
    // Behind many variables, the results would be out of sight.
    const all = inputs.length > 12 ? [...results.reverse(), ...state, ...inputs] : [...inputs, ...results, ...state];
    const telling = (/** @type {Column} */ column) =>
      !column.choices ||
      column.role === "variable" ||
      (varies(column) && column.choices.length <= MOST_CHOICES_AT_FIRST);
    return all.filter(telling).slice(0, MOST_AT_FIRST);
  }

  function columns() {
    const first = usual();
    const all = new Set([...order.flatMap((name) => model.data.named(name) ?? []), ...first, ...model.data.plottable]);
    return [...all].filter((column) => choices.get(column.name) ?? first.includes(column));
  }

  /** @param {Map<string, boolean>} settings @param {string} name @param {boolean} value */
  function set(settings, name, value) {
    settings.set(name, value);
    model.change();
  }

  /** @param {Column} column */
  function controls({ name, label }) {
    const log = checkbox("log", (checked) => set(model.logs, name, checked));
    log.box.setAttribute("aria-label", `Log scale for ${label}`);
    return [checkbox(label, (checked) => set(choices, name, checked)), log];
  }

  return {
    element,
    columns,
    hide: (/** @type {string} */ name) => set(choices, name, false),
    /** @param {string} name @param {number} place */
    move(name, place) {
      order = columns()
        .map((column) => column.name)
        .filter((other) => other !== name);
      order.splice(Math.max(0, place), 0, name);
      model.change();
    },
    draw() {
      const { plottable } = model.data;
      update(
        plottable.map(({ name }) => name),
        () => {
          boxes = plottable.map(controls);
          refill(
            list,
            boxes.flat().map((control) => control.element),
          );
        },
      );
      const shown = columns();
      for (const [i, column] of plottable.entries()) {
        const [visible, log] = boxes[i];
        visible.box.checked = shown.includes(column);
        log.box.checked = model.isLog(column);
        log.box.disabled = Boolean(column.choices) || survey(column).range[1] <= 0;
      }
    },
  };
}
