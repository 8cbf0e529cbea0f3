// The rows that Java sent, by column, and what follows from them alone.

import { extent, suitsLog } from "./numbers.js";

/** The indices of the state column's choices. */
export const [FEASIBLE, INFEASIBLE, FAILED] = [0, 1, 2];

const MOST_CHOICES_ON_AN_AXIS = 200;
const TYPES = { u8: Uint8Array, i32: Int32Array, f32: Float32Array, f64: Float64Array };

/** @param {Packed} packed */
export function unpack(packed) {
  const [type, base64] = packed.split(":");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float64Array(new TYPES[/** @type {keyof typeof TYPES} */ (type)](bytes.buffer));
}

/** Each message numbers its own texts, so they are matched by name. @param {Column} old @param {Column} more */
function extended(old, more) {
  const choices = old.choices && [...new Set([...old.choices, ...(more.choices ?? [])])];
  const places = more.choices?.map((name) => choices?.indexOf(name) ?? NaN);
  const values = new Float64Array(old.values.length + more.values.length);
  values.set(old.values);
  values.set(places ? more.values.map((index) => places[index] ?? NaN) : more.values, old.values.length);
  return { ...more, choices, values };
}

/** A typed array's own filter takes several times as long. @param {Uint32Array} rows @param {(row: number) => boolean} test */
export function rowsWhere(rows, test) {
  const kept = new Uint32Array(rows.length);
  let size = 0;
  for (let i = 0; i < rows.length; i++) if (test(rows[i])) kept[size++] = rows[i];
  return kept.subarray(0, size);
}

/** Compares numbers, with NaN last. @param {number} a @param {number} b */
export const ascending = (a, b) => (a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b)));

/** @template T @param {(column: Column) => T} compute @returns {(column: Column) => T} */
export function perColumn(compute) {
  const known = new WeakMap();
  return (column) => {
    if (!known.has(column)) known.set(column, compute(column));
    return known.get(column);
  };
}

/** What an axis must know of a column. */
export const survey = perColumn(({ values, role, log, choices }) => {
  const whole = values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  const isResult = ["objective", "output", "constraint", "violation"].includes(role);
  return {
    whole,
    range: extent(values),
    positiveRange: extent(values, true),
    hasMissing: values.some(Number.isNaN),
    log: !choices && (log || (isResult && !whole && suitsLog(values))),
  };
});

/** @param {Column} column */
export function varies(column) {
  const [low, high] = survey(column).range;
  return low < high;
}

/** @typedef {{key: string, steps: Float64Array, values: Float64Array}} Curve */

/** @param {Payload} payload @param {Curve[]} earlier @returns {Curve[]} */
function curvesOf(payload, earlier) {
  const parts = payload.series.map(({ key, steps, values }) => ({ key, steps: unpack(steps), values: unpack(values) }));
  return d3
    .groups([...earlier, ...parts], ({ key }) => key)
    .map(([key, own]) => ({
      key,
      steps: Float64Array.from(own.flatMap(({ steps }) => [...steps])),
      values: Float64Array.from(own.flatMap(({ values }) => [...values])),
    }));
}

/**
 * @param {Payload} payload
 * @param {{columns: Column[], series: Curve[], centers: {step: number, values: Float64Array}[]}} [earlier] what it adds to
 */
export function dataset(payload, earlier) {
  /** @type {Column[]} */
  const columns = payload.columns.map(({ heading, values }, index) => {
    const column = { ...heading, values: unpack(values) };
    return earlier ? extended(earlier.columns[index], column) : column;
  });
  const size = columns[0].values.length;
  const withRole = (/** @type {Role[]} */ ...roles) =>
    roles.flatMap((role) => columns.filter((column) => column.role === role));
  const only = (/** @type {Role} */ role) => withRole(role).at(0);
  const objectives = withRole("objective");
  const costs = objectives.map(({ values, sign }) => values.map((value) => sign * value));
  const states = only("state")?.values ?? new Float64Array(size);
  const keys = [states, ...withRole("violation").map((column) => column.values), ...costs];
  /** @type {Uint32Array<ArrayBuffer> | undefined} */
  let order;
  const sort = () =>
    Uint32Array.from(d3.range(size)).sort((a, b) => {
      for (const key of keys) if (key[a] !== key[b] && ascending(key[a], key[b])) return ascending(key[a], key[b]);
      return a - b;
    });
  const results = withRole("objective", "constraint", "output");
  const shown = [
    ...results,
    ...withRole("variable", "group", "step", "ordinal", "id", "state", "front", "violation", "detail"),
  ];
  const plottable = shown.filter(
    ({ role, choices }) => role === "variable" || (choices?.length ?? 0) <= MOST_CHOICES_ON_AN_AXIS,
  );
  const measures = results.filter((column) => !column.choices && varies(column));
  return {
    payload,
    size,
    columns,
    withRole,
    only,
    objectives,
    costs,
    states,
    /** The rows, best first: by state, violation, and then objective by objective. */
    get order() {
      order ??= sort();
      return order;
    },
    shown,
    plottable,
    /** The result that is shown first. A table does not say which that is, but it tends to come last. */
    lead:
      objectives[0] ??
      measures.find(({ name }) => /^(eval|fitness|value)$/.test(name)) ??
      measures.findLast(({ name }) => !/violation$/.test(name)) ??
      plottable[0],
    id: withRole("id")[0],
    /** What the course of a run is plotted against. */
    ordinal: withRole("ordinal", "id")[0],
    steps: [...new Set(only("step")?.values)].filter(Number.isFinite).sort(ascending),
    series: curvesOf(payload, earlier?.series ?? []),
    centers: [
      ...(earlier?.centers ?? []),
      ...payload.centers.map(({ step, values }) => ({ step, values: unpack(values) })),
    ],
    named: (/** @type {string} */ name) => columns.find((column) => column.name === name),
  };
}
