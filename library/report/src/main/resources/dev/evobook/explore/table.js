// The selected rows. Only those in sight exist, so that brushing and playing stay smooth.

import { ascending, perColumn, rowsWhere, survey } from "./data.js";
import { html, panel, refill, whenChanged } from "./dom.js";
import { mark } from "./legend.js";
import { cellText, clamp, count, digitsFor } from "./numbers.js";
import { takeOut } from "./takeout.js";

const [ROW_HEIGHT, IN_SIGHT] = [22, 14];

/** With more, the plots need the time. */
const MOST_ROWS_TO_FOLLOW_A_DRAG = 5000;

/** @param {Model} model */
export function tableView(model) {
  let sort = { name: "", direction: 1 };
  /** @type {Uint32Array} */
  let rows = new Uint32Array();
  /** @type {Map<number, HTMLElement>} */
  let lines = new Map();
  const [head, updateHead] = [html("tr"), whenChanged()];
  const body = html("tbody", { onpointerleave: () => model.hover(-1) });
  const label = "Selected rows: the arrow keys choose one";
  const scroller = html(
    "div",
    { class: "scroller", tabindex: 0, role: "group", "aria-label": label, onscroll: drawRows, onkeydown: walk },
    html("table", {}, html("thead", {}, head), body),
  );
  const tally = html("span", { class: "tally", role: "status" });

  const fields = () => [...new Set([model.data.id, ...model.data.withRole("group"), ...model.data.shown])];
  const orders = [1, -1].map((direction) =>
    perColumn(({ values }) =>
      model.data.order.toSorted((a, b) => ascending(direction * values[a], direction * values[b])),
    ),
  );

  function sorted() {
    const column = model.data.named(sort.name);
    if (!column) return model.selected;
    const isSelected = new Uint8Array(model.data.size);
    for (const row of model.selected) isSelected[row] = 1;
    // The front's column changes with the step, so its order cannot be kept.
    const order = orders[sort.direction > 0 ? 0 : 1](column.role === "front" ? { ...column } : column);
    return rowsWhere(order, (row) => isSelected[row] > 0);
  }

  /** @param {string} name */
  function sortBy(name) {
    sort = { name, direction: sort.name === name ? -sort.direction : 1 };
    scroller.scrollTop = 0;
    model.redraw();
  }

  /** @param {KeyboardEvent} event */
  function walk(event) {
    const way = { ArrowDown: 1, ArrowUp: -1, PageDown: 9, PageUp: -9, Home: -Infinity, End: Infinity }[event.key];
    if (!way || !rows.length) return;
    event.preventDefault();
    const place = clamp(rows.indexOf(model.pinned) + way, 0, rows.length - 1);
    const top = place * ROW_HEIGHT;
    scroller.scrollTop = clamp(scroller.scrollTop, top + 2.2 * ROW_HEIGHT - scroller.clientHeight, top);
    model.pin(rows[place]);
  }

  function drawRows() {
    const first = clamp(Math.floor(scroller.scrollTop / ROW_HEIGHT) - 1, 0, Math.max(0, rows.length - IN_SIGHT));
    const visible = rows.subarray(first, first + IN_SIGHT);
    const columns = fields();
    const digits = columns.map((column) => (survey(column).whole ? 12 : digitsFor(model.rangeOf(column, visible), 10)));
    const line = (/** @type {number} */ row) =>
      html(
        "tr",
        {
          class: `${row === model.best ? "best" : ""} ${row === model.pinned ? "pinned" : ""}`,
          onpointerenter: () => model.hover(row),
          // A click would be lost if new rows arrived between its press and its release.
          onpointerdown: () => model.pin(row),
        },
        columns.map((column, i) =>
          html(
            "td",
            { title: column.choices ? cellText(column, row) : column.values[row] },
            i === 0 && mark(model.data.states[row], model.colours.of(row)),
            cellText(column, row, digits[i]),
          ),
        ),
      );
    lines = new Map([...visible].map((row) => [row, line(row)]));
    const spacer = (/** @type {number} */ n) =>
      html("tr", { style: `height: ${n * ROW_HEIGHT}px`, "aria-hidden": true });
    refill(body, spacer(first), [...lines.values()], spacer(rows.length - first - visible.length));
  }

  model.on("draw", () => {
    const columns = fields();
    updateHead(
      columns.map(({ name }) => name),
      () =>
        refill(
          head,
          columns.map(({ name, label }) => html("th", {}, html("button", { onclick: () => sortBy(name) }, label))),
        ),
    );
    for (const [i, { name }] of columns.entries()) {
      head.children[i].setAttribute(
        "aria-sort",
        name !== sort.name ? "none" : sort.direction > 0 ? "ascending" : "descending",
      );
    }
    rows = sorted();
    if (!model.dragging || model.data.size <= MOST_ROWS_TO_FOLLOW_A_DRAG) drawRows();
    const { size, payload } = model.data;
    const all = `${count(size)} ${payload.noun}${size === 1 ? "" : "s"}`;
    tally.textContent = rows.length < size || model.filters.size ? `${count(rows.length)} of ${all} selected` : all;
  });
  model.on("hover", () => {
    for (const [row, line] of lines) line.classList.toggle("hovered", row === model.hovered);
  });
  const exits = takeOut(model, () => rows, fields);
  return panel("solutions", "Selection", [tally, ...exits.buttons], scroller, exits.code);
}
