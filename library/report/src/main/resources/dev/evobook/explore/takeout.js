// The ways in which a selection leaves the explorer.

import { button, download, html } from "./dom.js";

/** Java allows a string literal 65,535 bytes. */
const RANGES_A_LITERAL = 2000;

/** An apostrophe keeps a spreadsheet from running text as a formula, as in FormulaGuard.java. @param {string} text */
const guarded = (text) => (/^'*\s*[=+\-@\t\r]/.test(text) ? `'${text}` : text);

/** @param {Column[]} columns @param {Uint32Array} rows */
function csvOf(columns, rows) {
  const cells = (/** @type {number} */ row) =>
    columns.map(({ values, choices }) => {
      if (Number.isNaN(values[row])) return "";
      return choices ? guarded(choices[values[row]]) : String(values[row]);
    });
  return `${d3.csvFormatRows([columns.map(({ name }) => guarded(name)), ...[...rows].map(cells)])}\n`;
}

/** Such as "3-5 9". @param {number[]} ids */
function literalsOf(ids) {
  /** @type {Interval[]} */
  const ranges = [];
  for (const id of d3.sort(ids)) {
    const last = ranges.at(-1);
    if (last?.[1] === id - 1) last[1] = id;
    else ranges.push([id, id]);
  }
  const words = ranges.map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`));
  return d3
    .range(0, words.length, RANGES_A_LITERAL)
    .map((at) => `"${words.slice(at, at + RANGES_A_LITERAL).join(" ")}"`);
}

/** The Java call that gives these rows. @param {Dataset} data @param {Iterable<number>} rows */
export function javaOf(data, rows) {
  const keys = (data.only("key") ?? data.id).values;
  return `${[data.payload.call, ...literalsOf(Array.from(rows, (row) => keys[row]))].join(", ")})`;
}

/** A button that copies code, and a field that shows it, for pages that may not use the clipboard. @param {string} label @param {() => string} write */
export function codeCopier(label, write) {
  const field = html("textarea", { readonly: "", rows: 1, "aria-label": "Java expression" });
  const status = html("span", { class: "hint", role: "status" });
  const code = html("div", { class: "code", hidden: "" }, field, status);
  async function copy() {
    field.value = write();
    code.hidden = false;
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = "Copied. Paste it into a cell.";
    } catch {
      field.focus();
      field.select();
      status.textContent = "Press Ctrl+C to copy it.";
    }
  }
  return { code, button: button(label, copy) };
}

/** @param {Model} model @param {() => Uint32Array} rows @param {() => Column[]} columns */
export function takeOut(model, rows, columns) {
  const save = () => download(`${model.data.payload.name} selection.csv`, "text/csv", csvOf(columns(), rows()));
  const copier = codeCopier("Copy as Java", () => javaOf(model.data, rows()));
  return { code: copier.code, buttons: [button("Save CSV", save), copier.button] };
}
