// The course of the run: any column evaluation by evaluation, or any status key step by step.

import { cloud } from "./cloud.js";
import { FEASIBLE } from "./data.js";
import { checkbox, menu, panel, refill, svg } from "./dom.js";
import { count, extent, format, suitsLog } from "./numbers.js";
import { plot } from "./plot.js";
import { pathThrough } from "./stage.js";

/** A column's name cannot start so: Java turns control characters into spaces. */
const STATUS = "\t";

/** @param {Model} model @param {Tip} tip */
export function progressView(model, tip) {
  const chart = plot(model, "Progress");
  const dots = cloud(model, tip, chart);
  let chosen = "";
  /** @type {Dataset["series"]} */
  let curves = [];
  const picker = menu("Shown over the run", (name) => {
    chosen = name;
    model.change();
  });
  const log = checkbox("log", (checked) => {
    model.logs.set(picker.element.value, checked);
    model.change();
  });

  /** The best feasible value so far, as a staircase. @param {Column} column */
  function staircase(column) {
    const { data } = model;
    if (column.role !== "objective" || data.only("key")) return [];
    const ids = data.ordinal.values;
    const { values, sign } = column;
    const reached = new Uint8Array(data.size);
    for (const row of model.reached) reached[row] = 1;
    /** @type {number[][]} */
    const [xs, ys] = [[], []];
    let [best, end] = [Infinity, 0];
    for (let row = 0; row < data.size; row++) {
      if (reached[row]) end = ids[row];
      if (!reached[row] || data.states[row] !== FEASIBLE || !(sign * values[row] < best)) continue;
      xs.push(ids[row], ids[row]);
      ys.push(ys.at(-1) ?? values[row], values[row]);
      best = sign * values[row];
    }
    const d = pathThrough([...xs, end].map(chart.x.place), [...ys, sign * best].map(chart.y.place));
    return xs.length ? [svg("path", { class: "record", d })] : [];
  }

  /** @param {Dataset["series"][number]} series */
  function drawStatus(series) {
    const mean = model.data.series.find(({ key }) => key === series.key.replace(/best_eval$/, "mean_eval"));
    curves = mean && mean !== series ? [series, mean] : [series];
    const zoom = model.zooms.get(model.data.only("step")?.name ?? "");
    const inView = (/** @type {number} */ step) => !zoom || (step >= zoom[0] && step <= zoom[1]);
    const values = curves.flatMap((curve) => [...curve.values].filter((_, i) => inView(curve.steps[i])));
    log.box.checked = model.logs.get(chosen) ?? suitsLog(values);
    chart.frame(
      { label: "step", range: zoom ?? extent(series.steps), whole: true, margin: 0.015 },
      { label: series.key, range: extent(values, log.box.checked), log: log.box.checked, margin: 0.05 },
    );
    dots.hide();
    const { x, width } = chart.area;
    refill(
      chart.marks,
      curves.flatMap(({ key, steps, values }, i) => [
        svg("path", {
          class: `series series-${i}`,
          d: pathThrough([...steps].map(chart.x.place), [...values].map(chart.y.place)),
        }),
        curves.length > 1 && svg("text", { class: `note end series-${i}`, x: x + width - 14, y: 22 + 14 * i }, key),
      ]),
      svg("path", { class: "cursor", d: `M${chart.x.place(model.shownStep)} 0v9999` }),
    );
  }

  /** @param {MouseEvent} event */
  const stepAt = (event) =>
    curves[0].steps[d3.bisectCenter(curves[0].steps, chart.x.invert(d3.pointer(event, chart.surface)[0]))];
  chart.surface.addEventListener("pointermove", (event) => {
    if (!curves.length) return;
    const step = stepAt(event);
    const readings = curves.map(({ key, steps, values }) => [key, format(values[steps.indexOf(step)] ?? NaN, 10)]);
    tip.show(event, `step ${count(step)}`, readings);
  });
  chart.surface.addEventListener("click", (event) => {
    if (curves.length) model.change({ step: Math.max(stepAt(event), model.data.steps[0]) });
  });

  model.on("draw", () => {
    const { data } = model;
    const series = data.series.find(({ key }) => STATUS + key === chosen);
    const column = data.named(chosen) ?? data.lead;
    const keys = data.series.map(({ key }) => ({ name: STATUS + key, label: `status: ${key}` }));
    picker.offer([...data.plottable, ...keys], series ? chosen : column.name);
    log.box.disabled = !series && Boolean(column.choices);
    if (series) return drawStatus(series);
    curves = [];
    log.box.checked = model.isLog(column);
    return dots.draw([data.ordinal, column], () => staircase(column));
  });
  const title = model.data.only("step") ? "Progress" : "In order";
  return panel("progress", title, [picker.element, log.element, chart.saveButton], chart.element);
}
