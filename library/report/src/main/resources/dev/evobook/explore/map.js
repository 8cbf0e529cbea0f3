// The archive of MAP-Elites: the best selected solution of each cell. A click shows it.

import { pointAtRows } from "./brush.js";
import { FEASIBLE } from "./data.js";
import { html, menu, panel, refill, svg } from "./dom.js";
import { clamp, count } from "./numbers.js";
import { plot } from "./plot.js";

/** @typedef {MapAxis & {log?: boolean}} Feature the bins of a log variable have equal ratios */

/** A value beyond the grid belongs to the bin at its edge. @param {Feature} feature @param {number} value */
function binOf({ low, high, bins, log }, value) {
  const share = log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  return clamp(Math.floor(share * bins + 1e-9), 0, bins - 1);
}

/** @param {Model} model @param {Tip} tip */
export function mapView(model, tip) {
  const chart = plot(model, "Map");
  chart.surface.setAttribute("tabindex", "0");
  const features = model.data.payload.features.map((axis) => ({
    ...axis,
    log: axis.low > 0 && model.data.named(axis.name)?.log,
  }));
  /** One feature makes a map of one row. @type {Feature[]} */
  const pair = [features[0], features[1] ?? { name: "", low: 0, high: 1, bins: 1 }];
  let elites = new Int32Array();
  const tally = html("span", { class: "hint" });
  const pickers = ["Horizontal feature", "Vertical feature"].map((label, i) =>
    menu(label, (name) => {
      pair[i] = features.find((feature) => feature.name === name) ?? pair[i];
      model.change();
    }),
  );
  const columns = () => pair.flatMap(({ name }) => model.data.named(name) ?? []);

  /** @param {number} row */
  const binsOf = (row) => pair.map((feature) => binOf(feature, model.data.named(feature.name)?.values[row] ?? 0));
  /** @param {number[]} bins */
  const eliteAt = ([i, j]) => (i >= 0 && i < pair[0].bins ? (elites[j * pair[0].bins + i] ?? -1) : -1);

  /** @param {Uint32Array} rows best first */
  function elitesOf(rows) {
    const best = new Int32Array(pair[0].bins * pair[1].bins).fill(-1);
    const [xs, ys] = columns().map((column) => column.values);
    for (const row of rows) {
      const cell = binOf(pair[1], ys?.[row] ?? 0) * pair[0].bins + binOf(pair[0], xs[row]);
      if (model.data.states[row] === FEASIBLE && best[cell] < 0) best[cell] = row;
    }
    return best;
  }

  /** @param {number[]} bins */
  function boxOf([i, j]) {
    const { area } = chart;
    const [width, height] = [area.width / pair[0].bins, area.height / pair[1].bins];
    return { x: area.x + i * width, y: area.y + area.height - (j + 1) * height, width, height };
  }

  /** @param {Pen} pen @param {Int32Array} cells @param {(row: number) => string} colourOf */
  function paint(pen, cells, colourOf) {
    for (const [cell, row] of cells.entries()) {
      if (row < 0) continue;
      const { x, y, width, height } = boxOf([cell % pair[0].bins, Math.floor(cell / pair[0].bins)]);
      pen.box(x, y, width + 0.5, height + 0.5, colourOf(row));
    }
  }

  /** @param {number} row @param {string} kind */
  const outline = (row, kind) =>
    row >= 0 && !binsOf(row).some(Number.isNaN) && svg("rect", { class: kind, ...boxOf(binsOf(row)) });

  model.on("draw", () => {
    const [x, y] = pair.map(({ name, low, high, log }) => ({
      log,
      label: model.data.named(name)?.label ?? "",
      range: /** @type {Interval} */ ([low, high]),
      choices: name ? model.data.named(name)?.choices : [],
    }));
    chart.frame(x, y);
    elites = elitesOf(model.selected);
    chart.paint(
      chart.area,
      (pen) => paint(pen, elitesOf(model.reached), () => model.theme.faded),
      (pen) => paint(pen, elites, model.colours.of),
    );
    refill(chart.marks, outline(model.best, "best"), outline(model.pinned, "pinned"));
    tally.textContent = `${count(elites.filter((row) => row >= 0).length)} of ${count(elites.length)} cells`;
    for (const [i, picker] of pickers.entries())
      picker.offer(
        features.map(({ name }) => ({ name, label: name })),
        pair[i].name,
      );
  });
  model.on("hover", () => refill(chart.pointed, outline(model.hovered, "ring")));

  pointAtRows(model, tip, chart.surface, (x, y) => {
    const { area } = chart;
    const shares = [(x - area.x) / area.width, 1 - (y - area.y) / area.height];
    return { row: eliteAt(shares.map((share, i) => Math.floor(share * pair[i].bins))), columns: columns() };
  });
  chart.surface.addEventListener("click", () => model.pin(model.hovered));
  chart.surface.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!way) return;
    event.preventDefault();
    const [i, j] = binsOf(model.pinned < 0 ? model.best : model.pinned);
    const ahead = d3.range(1, pair[0].bins + pair[1].bins).map((k) => eliteAt([i + k * way[0], j + k * way[1]]));
    model.pin(ahead.find((row) => row >= 0) ?? model.pinned);
  });
  const choice = features.length > 2 ? [pickers[1].element, "against", pickers[0].element] : [];
  return panel("map", "Map", [tally, ...choice, chart.saveButton], chart.element);
}
