// The rows as dots over two columns, with a brush. The scatter and the progress view are made of it.

import { brush, pointAtRows } from "./brush.js";
import { FEASIBLE, INFEASIBLE, rowsWhere } from "./data.js";
import { refill, svg } from "./dom.js";
import { clamp } from "./numbers.js";
import { axisOf, SPREAD } from "./scales.js";

const REACH = 10;

/** @param {Model} model @param {Tip} tip @param {Plot} chart */
export function cloud(model, tip, chart) {
  const selector = brush(model, true);
  chart.surface.append(selector.element);
  /** @type {Column[]} */
  let columns = [];
  let [xs, ys] = [new Float32Array(), new Float32Array()];
  let placed = -1;

  /** The rows of a choice are spread, each always to the same side. @param {Column} column @param {Ruler} ruler @param {number} stride */
  function positions({ values, choices }, ruler, stride) {
    const ids = model.data.id.values;
    const pixels = new Float32Array(values.length);
    for (let row = 0; row < values.length; row++) {
      pixels[row] = ruler.place(values[row] + (choices ? SPREAD * (2 * ((ids[row] * stride) % 1) - 1) : 0));
    }
    return pixels;
  }

  /** Failures and the best lie on top, and a dot that one of its kind would hide is not drawn. @param {Pen} pen @param {Uint32Array} rows @param {(row: number) => string} colourOf */
  function paint(pen, rows, colourOf) {
    const { x, y, width, height } = chart.area;
    const { states } = model.data;
    const radius = rows.length > 3000 ? 1.5 : rows.length > 300 ? 2.25 : 3.25;
    const grain = radius < 2 ? (model.dragging ? 4 : 2.5) : 1;
    const across = Math.ceil(width / grain) + 2;
    const taken = new Uint8Array(across * (Math.ceil(height / grain) + 2));
    const visible = rowsWhere(rows, (row) => {
      const dx = xs[row] - x + 0.01;
      const dy = ys[row] - y + 0.01;
      if (!(dx >= 0 && dx <= width + 1 && dy >= 0 && dy <= height + 1)) return false;
      const cell = Math.floor(dy / grain) * across + Math.floor(dx / grain);
      const before = taken[cell];
      taken[cell] |= 1 << states[row];
      return taken[cell] !== before;
    });
    const failedLast = [
      ...visible.filter((row) => states[row] <= INFEASIBLE).reverse(),
      ...visible.filter((row) => states[row] > INFEASIBLE),
    ];
    for (const row of failedLast) pen.dot(xs[row], ys[row], radius, colourOf(row), states[row]);
  }

  /** @param {number} row @param {string} kind @param {number} r */
  const ring = (row, kind, r) =>
    row >= 0 && !Number.isNaN(xs[row] + ys[row]) && svg("circle", { class: kind, cx: xs[row], cy: ys[row], r });

  /** @param {number} row @param {string} kind @param {string} text */
  function callOut(row, kind, text) {
    const { x, y, width, height } = chart.area;
    const toLeft = xs[row] > x + width - 50;
    const place = {
      x: xs[row] + (toLeft ? -9 : 9),
      y: clamp(ys[row] + (kind === "knee" ? 16 : -7), y + 12, y + height - 3),
    };
    const circle = ring(row, kind, 6);
    return circle ? [circle, svg("text", { class: `note ${toLeft ? "end" : "start"}`, ...place }, text)] : [];
  }

  const limits = () =>
    columns.map(({ limit }, i) => {
      if (limit === undefined) return null;
      const d = i ? `M0 ${chart.y.place(limit)}h9999` : `M${chart.x.place(limit)} 0v9999`;
      return svg("path", { class: "limit", d });
    });

  pointAtRows(model, tip, chart.surface, (x, y) => {
    let [row, least] = [-1, REACH ** 2];
    for (const other of columns.length ? model.selected : []) {
      const distance = (xs[other] - x) ** 2 + (ys[other] - y) ** 2;
      // A better row wins unless another is clearly nearer.
      if (distance < least - 2) [row, least] = [other, distance];
    }
    return { row, columns };
  });
  model.on("hover", () => refill(chart.pointed, columns.length > 0 && ring(model.hovered, "ring", 6)));

  return {
    /** @param {Column[]} pair @param {() => Child[]} extras marks to go above the dots */
    draw(pair, extras) {
      columns = pair;
      selector.element.style.display = "";
      if (placed !== model.layout) {
        if (!model.dragging) chart.frame(axisOf(model, pair[0]), axisOf(model, pair[1]));
        [xs, ys] = [positions(pair[0], chart.x, 0.7548776662), positions(pair[1], chart.y, 0.569840291)];
        placed = model.layout;
      }
      const { theme, colours, data, reached, selected } = model;
      const colourOf = (/** @type {number} */ row) => (data.states[row] > INFEASIBLE ? theme.failed : colours.of(row));
      chart.paint(
        chart.area,
        (pen) => paint(pen, reached, () => theme.faded),
        (pen) => paint(pen, selected, colourOf),
      );
      const bestName = data.objectives.length > 1 ? "pick" : data.states[model.best] === FEASIBLE ? "best" : "nearest";
      refill(
        chart.marks,
        limits(),
        extras(),
        callOut(model.knee, "knee", "knee"),
        callOut(model.best, "best", bestName),
        ring(model.pinned, "pinned", 7.5),
      );
      selector.update(chart.area, [
        { name: pair[0].name, ruler: chart.x },
        { name: pair[1].name, ruler: chart.y },
      ]);
    },
    /** Leaves the plot to something else. */
    hide() {
      [columns, placed] = [[], -1];
      selector.element.style.display = "none";
      chart.paint(
        chart.area,
        () => {},
        () => {},
      );
    },
  };
}
