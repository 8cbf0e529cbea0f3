// Any two columns against each other.

import { cloud } from "./cloud.js";
import { varies } from "./data.js";
import { menu, panel, svg } from "./dom.js";
import { plot } from "./plot.js";
import { pathThrough } from "./stage.js";

const RECENT_CENTERS = 8;

/** @param {Model} model @param {Tip} tip */
export function scatterView(model, tip) {
  const chart = plot(model, "Scatter");
  const dots = cloud(model, tip, chart);
  const chosen = ["", ""];
  const pickers = ["Horizontal axis", "Vertical axis"].map((label, i) =>
    menu(label, (name) => {
      chosen[i] = name;
      model.change();
    }),
  );

  /** The path of a distribution's centre, where both axes are variables. @param {Column[]} pair */
  function centers(pair) {
    const indices = pair.map((column) => model.data.withRole("variable").indexOf(column));
    // Seen from close by, the whole path would only cross the view again and again.
    const path = model.data.centers
      .filter(({ step }) => step <= model.step)
      .slice(model.onlyStep ? -RECENT_CENTERS : 0);
    if (!path.length || indices.some((index) => path[0].values[index] === undefined)) return [];
    const [xs, ys] = [chart.x, chart.y].map((ruler, i) => path.map(({ values }) => ruler.place(values[indices[i]])));
    const [x, y] = [xs[path.length - 1], ys[path.length - 1]];
    return [
      svg("path", { class: "trail", d: pathThrough(xs, ys) }),
      svg("path", { class: "center", d: pathThrough([x - 6, x + 6, NaN, x, x], [y, y, NaN, y - 6, y + 6]) }),
    ];
  }

  model.on("draw", () => {
    const { data } = model;
    const first = data.objectives.length > 1 ? data.objectives : data.withRole("variable");
    const numeric = data.plottable.filter((column) => !column.choices && varies(column));
    const usual = [
      ...new Set([
        ...first.filter(varies),
        ...(first.length ? [] : [numeric[0] ?? data.lead]),
        data.lead,
        ...numeric,
        ...data.plottable,
      ]),
    ];
    const pair = chosen.map((name, i) => data.named(name) ?? usual[i] ?? data.id);
    for (const [i, picker] of pickers.entries()) picker.offer(data.plottable, pair[i].name);
    dots.draw(pair, () => centers(pair));
  });
  return panel(
    "scatter",
    "Scatter",
    [pickers[1].element, "against", pickers[0].element, chart.saveButton],
    chart.element,
  );
}
