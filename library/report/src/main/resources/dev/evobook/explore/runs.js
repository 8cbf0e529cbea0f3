// Searchers compared over their runs, at a budget and a target that the reader drags.

import { categoryColour } from "./colours.js";
import { ascending, FEASIBLE, unpack } from "./data.js";
import { checkbox, html, menu, numberField, panel, refill, svg } from "./dom.js";
import { mark } from "./legend.js";
import { clamp, count, extent, format, suitsLog } from "./numbers.js";
import { plot } from "./plot.js";
import { pathThrough } from "./stage.js";

const QUARTILES = [0.25, 0.5, 0.75];

/** Interpolates, except towards infinity, which stands for a run with no result. @param {number[]} sample */
function quartiles(sample) {
  const sorted = sample.toSorted(ascending);
  return QUARTILES.map((level) => {
    const place = level * (sorted.length - 1);
    const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return Number.isFinite(high) ? low + (place % 1) * (high - low) : high;
  });
}

/** The runs as costs, which fall; where the optimum is known, as distances to it. @param {Contest} contest */
function prepare({ entrants, sign, optimum, measure }) {
  const groups = entrants.map(({ name, runs }) => ({
    name,
    runs: runs.map(({ spent, times, values }) => ({
      spent,
      times: unpack(times),
      costs: unpack(values).map((value) => sign * (value - (optimum ?? 0))),
    })),
  }));
  const runs = groups.flatMap((group) => group.runs);
  const shownSign = optimum === undefined ? sign : 1;
  const values = runs.flatMap((run) => [...run.costs].map((cost) => shownSign * cost));
  const last = Math.max(1, ...runs.map((run) => run.spent));
  const finals = runs.map((run) => costAt(run, last)).filter(Number.isFinite);
  return {
    groups,
    sign: shownSign,
    label: optimum === undefined ? measure : `${measure}: distance to the optimum`,
    values,
    log: suitsLog(values),
    span: /** @type {Interval} */ ([Math.min(last, ...runs.map((run) => run.times[0] ?? last)), last]),
    budget: last,
    target: shownSign * Number((d3.median(finals) ?? 0).toPrecision(3)),
  };
}

/** @typedef {{times: Float64Array, costs: Float64Array}} Course */

/** A run that stopped early keeps its last value. @param {Course} run @param {number} budget */
const costAt = (run, budget) => run.costs[d3.bisectRight(run.times, budget) - 1] ?? Infinity;

/** @param {Course} run @param {number} cost */
const timeTo = (run, cost) => run.times[run.costs.findIndex((reached) => reached <= cost)] ?? Infinity;

/** @param {Model} model */
export function runsView(model) {
  const { contests } = model.data.payload;
  const prepared = contests.map(prepare);
  let shown = prepared[0];
  const chart = plot(model, "Runs");
  const table = html("table");
  const edit = (/** @type {Partial<typeof shown>} */ change) => {
    Object.assign(shown, change);
    drawReadings();
  };
  const picker = menu("Compared on", (index) => {
    shown = prepared[Number(index)];
    draw();
  });
  picker.offer(
    contests.map(({ title }, i) => ({ name: String(i), label: title })),
    "0",
  );
  const logBudget = checkbox("log evaluations", draw);
  const logValue = checkbox("log value", (log) => {
    shown.log = log;
    draw();
  });
  const budget = numberField("Budget", (value) => edit({ budget: value > 0 ? value : shown.budget }));
  const target = numberField("Target", (value) => edit({ target: Number.isNaN(value) ? shown.target : value }));

  /** @param {string} name @param {(x: number, y: number) => void} onDrag */
  function handle(name, onDrag) {
    const [line, grip, text] = [
      svg("path", { class: "cursor" }),
      svg("path", { class: "grip" }),
      svg("text", { class: "note end" }, name),
    ];
    const element = svg("g", { class: name }, line, text, grip);
    d3.select(/** @type {Element} */ (element)).call(d3.drag().on("drag", ({ x, y }) => onDrag(x, y)));
    chart.surface.append(element);
    return (/** @type {string} */ d, /** @type {number} */ x, /** @type {number} */ y) => {
      for (const path of [line, grip]) path.setAttribute("d", d);
      text.setAttribute("transform", `translate(${x} ${y})`);
    };
  }
  const withinHeight = (/** @type {number} */ y) => clamp(y, chart.area.y, chart.area.y + chart.area.height);
  const placeBudget = handle("budget", (x) => edit({ budget: clamp(Math.round(chart.x.invert(x)), ...shown.span) }));
  const placeTarget = handle("target", (_, y) => edit({ target: chart.y.read(withinHeight(y)) }));

  function drawReadings() {
    const { area } = chart;
    const x = clamp(chart.x.place(shown.budget), area.x, area.x + area.width);
    const y = withinHeight(chart.y.place(shown.target));
    placeBudget(`M${x} ${area.y}v${area.height}`, x - 4, area.y + 11);
    placeTarget(`M${area.x} ${y}h${area.width}`, area.x + 36, y - 4);
    budget.show(shown.budget);
    target.show(shown.target);
    const readings = shown.groups.map(({ runs }) => {
      const times = runs.map((run) => timeTo(run, shown.sign * shown.target));
      return { costs: quartiles(runs.map((run) => costAt(run, shown.budget))), times, median: quartiles(times)[1] };
    });
    const cell = (/** @type {string} */ text, best = false) => html("td", { class: best && "best" }, text);
    const value = (/** @type {number} */ cost) => (Number.isFinite(cost) ? format(shown.sign * cost, 4) : "none");
    const line = (/** @type {(typeof readings)[number]} */ { costs, times, median }, /** @type {number} */ i) =>
      html(
        "tr",
        {},
        html("th", { scope: "row" }, mark(FEASIBLE, categoryColour(i)), shown.groups[i].name),
        cell(
          value(costs[1]),
          readings.every((other) => costs[1] <= other.costs[1]),
        ),
        cell(
          times.length > 1 ? `${value(costs[shown.sign > 0 ? 0 : 2])} to ${value(costs[shown.sign > 0 ? 2 : 0])}` : "",
        ),
        cell(`${times.filter((time) => time <= shown.budget).length} of ${times.length}`),
        median < Infinity
          ? cell(
              count(median),
              readings.every((other) => median <= other.median),
            )
          : cell("never"),
      );
    const heads = ["", "median at the budget", "middle half", "at the target by then", "median evaluations to it"];
    refill(
      table,
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          heads.map((text) => html("th", {}, text)),
        ),
      ),
      html("tbody", {}, readings.map(line)),
    );
  }

  function draw() {
    const { groups, sign, span, label, log, values } = shown;
    logValue.box.checked = log;
    chart.frame(
      { label: "evaluations", range: span, whole: true, log: logBudget.box.checked, margin: 0.02 },
      { label, range: extent(values, log), log, margin: 0.05 },
    );
    const xs = d3.range(chart.x.place(span[0]), chart.x.place(span[1]) + 1, 2);
    const curves = groups.map(({ runs }, i) => {
      const levels = xs.map((x) => quartiles(runs.map((run) => costAt(run, chart.x.invert(x)))));
      const [low, median, high] = QUARTILES.map((_, q) => levels.map((level) => chart.y.place(sign * level[q])));
      const from = (/** @type {number} */ q) => xs.map((x, k) => (Number.isFinite(levels[k][q]) ? x : NaN));
      const style = `--line: ${categoryColour(i)}`;
      const band = pathThrough([...from(0), ...from(0).reverse()], [...low, ...high.reverse()]);
      return [
        svg("path", { class: "band", style, d: band }),
        svg("path", { class: "series", style, d: pathThrough(from(1), median) }),
      ];
    });
    const names = groups.map(({ name }, i) => {
      const place = { x: chart.area.x + chart.area.width - 16, y: chart.area.y + 26 + 13 * i };
      return svg("text", { class: "note end series-name", style: `--line: ${categoryColour(i)}`, ...place }, name);
    });
    refill(chart.marks, d3.transpose(curves).flat(), names);
    drawReadings();
  }

  let width = 0;
  model.on("draw", () => {
    if (width !== chart.element.clientWidth) draw();
    width = chart.element.clientWidth;
  });
  const fields = html(
    "div",
    { class: "fields" },
    html("label", {}, "Budget", budget.element),
    html("label", {}, "Target", target.element),
  );
  const controls = [contests.length > 1 && picker.element, logBudget.element, logValue.element, chart.saveButton];
  return panel(
    "runs",
    "Runs",
    controls,
    html("div", { class: "halves" }, chart.element, html("div", { class: "scroller" }, fields, table)),
  );
}
