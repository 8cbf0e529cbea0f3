// The choice of colour, and the keys to colours and marks. A click on a key hides or shows its rows.

import { FEASIBLE, INFEASIBLE } from "./data.js";
import { html, menu, refill, whenChanged } from "./dom.js";
import { count, format } from "./numbers.js";

const MOST_KEYS = 24;

/** A row's mark, as the plots draw it. @param {number} state @param {string} colour */
export const mark = (state, colour) =>
  html("i", {
    class: `mark ${state === FEASIBLE ? "" : state === INFEASIBLE ? "infeasible" : "failed"}`,
    style: `--colour: ${colour}`,
  });

/** @param {Model} model */
function keys(model) {
  const [element, update] = [html("span", { class: "keys" }), whenChanged()];
  /** @param {string} name @param {string} choice */
  function toggle(name, choice) {
    const all = model.data.named(name)?.choices ?? [];
    const shown = model.filters.get(name)?.names ?? all;
    const names = all.filter((other) => shown.includes(other) !== (other === choice));
    model.filter(name, names.length < all.length ? { low: -Infinity, high: Infinity, names } : null);
  }
  return {
    element,
    /** @param {Column | undefined} column @param {(index: number) => HTMLElement} markOf */
    draw(column, markOf) {
      const { name = "", choices = [], values = new Float64Array() } = column ?? {};
      const counts = choices.map(() => 0);
      for (const row of choices.length ? model.reached : []) if (values[row] >= 0) counts[values[row]]++;
      const present = d3.range(choices.length).filter((index) => values.includes(index));
      const unlisted = present.splice(MOST_KEYS).length;
      update([name, choices, present, model.theme.ground], () => {
        const key = (/** @type {number} */ index) =>
          html("button", { onclick: () => toggle(name, choices[index]) }, markOf(index), choices[index], html("small"));
        refill(element, present.map(key), unlisted > 0 && html("small", {}, `and ${unlisted} more`));
      });
      for (const [i, index] of present.entries()) {
        const key = element.children[i];
        key.setAttribute("aria-pressed", String(model.filters.get(name)?.names?.includes(choices[index]) ?? true));
        key.children[1].textContent = ` ${count(counts[index])}`;
      }
    },
  };
}

/** @param {Model} model */
export function legendBar(model) {
  const picker = menu("Colour by", (colourBy) => model.change({ colourBy }));
  const ramp = html("span", { class: "ramp" });
  const [categories, states] = [keys(model), keys(model)];

  model.on("draw", () => {
    const { data } = model;
    const { column, palette, stops } = model.colours;
    picker.offer(data.plottable, column.name);
    ramp.hidden = stops.length === 0;
    ramp.style.backgroundImage = `linear-gradient(to right, ${palette.join(",")})`;
    refill(
      ramp,
      stops.map((value) => html("span", {}, format(value, 3))),
    );
    const byState = column.role === "state";
    categories.draw(column, (index) => mark(byState ? index : FEASIBLE, palette[index]));
    const flawed = !byState && data.states.some((state) => state !== FEASIBLE);
    states.draw(flawed ? data.only("state") : undefined, (index) => mark(index, "currentColor"));
  });
  return html("div", { class: "legend" }, "Colour by", picker.element, ramp, categories.element, states.element);
}
