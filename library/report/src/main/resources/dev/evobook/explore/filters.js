// The filters as fields, for exact limits and for the keyboard, and what a drag does.

import { button, checkbox, html, menu, numberField, refill, whenChanged } from "./dom.js";

/** @param {Model} model @param {Column} column */
function chip(model, { name, label, choices }) {
  const current = () => model.filters.get(name) ?? { low: -Infinity, high: Infinity };
  const edit = (/** @type {Partial<Filter>} */ change) => model.filter(name, { ...current(), ...change });
  const low = numberField(`Least ${label}`, (value) => edit({ low: Number.isNaN(value) ? -Infinity : value }));
  const high = numberField(`Most ${label}`, (value) => edit({ high: Number.isNaN(value) ? Infinity : value }));
  /** @type {ReturnType<typeof checkbox>[]} */
  const boxes = (choices ?? []).map((choice) =>
    checkbox(choice, () => edit({ names: choices?.filter((_, i) => boxes[i].box.checked) })),
  );
  const fields = choices
    ? [`${label}:`, ...boxes.map((box) => box.element)]
    : [low.element, `≤ ${label} ≤`, high.element];
  const remove = button("×", () => model.filter(name, null), { "aria-label": `Remove the filter of ${label}` });
  return {
    element: html("span", { class: "chip" }, fields, remove),
    draw() {
      low.show(current().low);
      high.show(current().high);
      for (const [i, { box }] of boxes.entries()) box.checked = current().names?.includes(choices?.[i] ?? "") ?? true;
    },
  };
}

/** @param {Model} model */
export function filterBar(model) {
  const [list, update] = [html("span", { class: "chips" }), whenChanged()];
  /** @type {ReturnType<typeof chip>[]} */
  let chips = [];
  const adder = menu("Add a filter", (name) => {
    if (name) model.filter(name, { low: -Infinity, high: Infinity, names: model.data.named(name)?.choices });
  });
  const clear = button("Clear selection", () => model.change({ filters: new Map() }));
  const zoom = button("Zoom to selection", () => {
    const numeric = model.data.plottable.filter((column) => !column.choices);
    model.change({ zooms: new Map(numeric.map((column) => [column.name, model.rangeOf(column, model.selected)])) });
  });
  const reset = button("Reset zoom", () => model.change({ zooms: new Map() }));
  const mode = menu("What a drag does", (name) => model.change({ dragZooms: name === "zoom" }));
  mode.offer(
    ["select", "zoom"].map((name) => ({ name, label: `Drag to ${name}` })),
    "select",
  );

  model.on("draw", () => {
    const { data, filters } = model;
    const columns = [...filters.keys()].flatMap((name) => data.named(name) ?? []);
    update(
      columns.map(({ name, choices }) => [name, choices]),
      () => {
        chips = columns.map((column) => chip(model, column));
        refill(
          list,
          chips.map(({ element }) => element),
        );
      },
    );
    for (const { draw } of chips) draw();
    adder.offer([{ name: "", label: "Add a filter" }, ...data.plottable.filter(({ name }) => !filters.has(name))], "");
    clear.disabled = filters.size === 0;
    zoom.disabled = model.selected.length === 0 || model.selected.length === data.size;
    reset.disabled = model.zooms.size === 0;
  });
  return html(
    "div",
    { class: "filters" },
    adder.element,
    list,
    html("span", { class: "tools" }, clear, zoom, reset, mode.element),
  );
}
