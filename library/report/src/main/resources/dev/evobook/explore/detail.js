// All of one row, beside the best.

import { button, html, panel, refill } from "./dom.js";
import { cellText, digitsFor, format, ordered } from "./numbers.js";

/** @param {Column} column @param {number} row @param {number} best */
function difference({ values, choices, role }, row, best) {
  const change = values[row] - values[best];
  if (!change || ["id", "ordinal", "step", "state", "front"].includes(role)) return "";
  return choices ? "differs" : (change > 0 ? "+" : "") + format(change, 3);
}

/** @param {Column} column @param {number} row */
function breaksLimit({ values, rule, limit }, row) {
  if (limit === undefined) return false;
  return rule?.startsWith("<") ? values[row] > limit : rule?.startsWith(">") && values[row] < limit;
}

/** @param {Model} model */
export function detailView(model) {
  const { noun } = model.data.payload;
  const heading = noun[0].toUpperCase() + noun.slice(1);
  let drawn = "";
  const table = html("table");
  const hint = html("span", { class: "hint" }, `Click a ${noun} to see all of it`);
  const close = button("Close", () => model.pin(-1));

  model.on("draw", () => {
    const { data, pinned, best, layout } = model;
    const key = [pinned, best, layout].join();
    if (key === drawn) return;
    drawn = key;
    const rows = [pinned, best].filter((row) => row >= 0);
    const titles = [pinned >= 0 && "chosen", best >= 0 && (data.objectives.length > 1 ? "pick" : "best")];
    const line = (/** @type {Column} */ column) => {
      const digits = Math.max(5, digitsFor(ordered(column.values[pinned], column.values[best]), 12));
      const cell = (/** @type {number} */ row) =>
        html("td", { class: breaksLimit(column, row) ? "broken" : null }, cellText(column, row, digits));
      const name = html("th", { scope: "row" }, column.label, column.rule && html("small", {}, ` ${column.rule}`));
      return html("tr", {}, name, rows.map(cell), rows.length > 1 && html("td", {}, difference(column, pinned, best)));
    };
    const heads = [...titles, rows.length > 1 && "difference"].map((title) => title && html("th", {}, title));
    const filled = data.shown.filter(({ values }) => rows.some((row) => !Number.isNaN(values[row])));
    refill(table, html("thead", {}, html("tr", {}, html("td"), heads)), html("tbody", {}, filled.map(line)));
    [hint.hidden, close.hidden] = [pinned >= 0, pinned < 0];
  });
  const scroller = html("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": heading }, table);
  return panel("detail", heading, [hint, close], scroller);
}
