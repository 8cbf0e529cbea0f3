// Values as positions along an axis, and stretches of an axis as filters.

import { survey } from "./data.js";
import { clamp, count, format, ordered } from "./numbers.js";

const [GUTTER, LINE_HEIGHT] = [16, 11];

/** How far from its tick the rows of one choice are spread, as a share of the way to the next. */
export const SPREAD = 0.3;

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {Interval} range
 * @property {boolean} [log]
 * @property {boolean} [whole]
 * @property {number} [margin] a share of the range, added at each end
 * @property {string[]} [choices]
 * @property {boolean} [hasMissing] rows with no value get a place of their own before the axis
 */

/** @param {Model} model @param {Column} column @returns {Axis} */
export function axisOf(model, column, margin = 0.04) {
  const { whole, range, positiveRange, hasMissing } = survey(column);
  const log = model.isLog(column);
  const { label, choices } = column;
  if (choices) return { label, choices, hasMissing, range: [-0.5, choices.length - 0.5] };
  const zoom = model.zooms.get(column.name);
  const follows = model.onlyStep && model.current.length > 1 && !["id", "ordinal", "step"].includes(column.role);
  const all = follows ? model.rangeOf(column, model.current) : log ? positiveRange : range;
  return { label, log, whole, hasMissing, margin, range: zoom && !(log && zoom[0] <= 0) ? zoom : all };
}

/** @param {Axis} axis @param {Interval} pixels */
export function ruler(axis, [start, to]) {
  const { log = false, whole = false, margin = 0, choices } = axis;
  const direction = Math.sign(to - start);
  const from = axis.hasMissing ? start + direction * GUTTER : start;
  const gutter = start + (direction * GUTTER) / 2 - direction * 2;
  const [forward, back] = log ? [Math.log10, (/** @type {number} */ power) => 10 ** power] : [Number, Number];
  const [first, last] = axis.range.map(forward);
  const pad = last > first ? last * margin - first * margin : Math.abs(first) / 10 || 1;
  const linear = d3.scaleLinear([first - pad, last + pad], [from, to]);
  const invert = (/** @type {number} */ pixel) => back(linear.invert(pixel));
  const [low, high] = [back(first - pad), back(last + pad)];

  /** Infinite values, and those that a log axis cannot show, lie at its ends. @param {number} value */
  function place(value) {
    if (Number.isNaN(value)) return axis.hasMissing ? gutter : NaN;
    if (value === Infinity) return to;
    return value === -Infinity || (log && value <= 0) ? from : clamp(linear(forward(value)), -1e5, 1e5);
  }

  /** In a range far narrower than its values, as at convergence, labels count from an offset. @param {number} wanted */
  function ticks(wanted) {
    // Names that would lie on one another are left out.
    const stride = Math.ceil(((choices?.length ?? 0) * LINE_HEIGHT) / Math.abs(to - from));
    let offset = 0;
    let values = choices ? d3.range(0, choices.length, stride) : d3.ticks(low, high, wanted);
    let label = (/** @type {number} */ value) => choices?.[value] ?? format(value, 6);
    if (log && last - first >= 2) {
      values = d3
        .ticks(first - pad, last + pad, wanted)
        .filter(Number.isInteger)
        .map((power) => Number(`1e${power}`));
    } else if (log && high / low > 5) {
      values = d3
        .scaleLog([low, high], [0, 1])
        .ticks()
        .filter((value) => /^[125]/.test(value.toExponential(0)));
    } else if (whole && Math.abs(high) < 1e9) {
      [values, label] = [values.filter(Number.isInteger), count];
    } else if (!choices && high - low < 1e-3 * Math.abs(low)) {
      offset = d3.least(d3.ticks(low, high, 3), (value) => format(value, 15).length) ?? low;
      values = d3.ticks(low - offset, high - offset, wanted);
    }
    const marks = values.map((value) => ({ at: place(value + offset), text: label(value) }));
    if (axis.hasMissing) marks.unshift({ at: gutter, text: "none" });
    return { marks, label: axis.label + (offset ? ` ${offset > 0 ? "−" : "+"} ${format(Math.abs(offset), 15)}` : "") };
  }

  /** The value at a pixel, with no more digits than a pixel tells. @param {number} pixel */
  function read(pixel) {
    const value = invert(pixel);
    const digits = Math.ceil(Math.log10(Math.abs(value / (invert(pixel + 1) - value)))) + 1;
    return Number(value.toPrecision(clamp(digits || 1, 1, 17)));
  }

  /** A stretch that reaches an end is open there, and so takes in what a search finds later. @param {Interval} pixels @returns {Filter} */
  function filterOf(pixels) {
    const [near, far] = direction > 0 ? pixels : [pixels[1], pixels[0]];
    const missing = axis.hasMissing && direction * (near - gutter) <= 0;
    const [a, b] = [near, far].map(invert);
    return {
      low: direction * (near - from) <= 0.5 ? -Infinity : read(near),
      high: direction * (to - far) <= 0.5 ? Infinity : read(far),
      missing,
      names: choices?.filter((_, index) => index + SPREAD >= a && index - SPREAD <= b),
    };
  }

  /** @param {Filter | undefined} filter @returns {Interval} */
  function pixelsOf(filter) {
    if (!filter) return ordered(start, to);
    const chosen = filter.names?.map((name) => choices?.indexOf(name) ?? NaN);
    const ends = chosen ? [Math.min(...chosen) - 0.45, Math.max(...chosen) + 0.45] : [filter.low, filter.high];
    const [near, far] = ends.map((value) => clamp(place(value), ...ordered(from, to)));
    return ordered(filter.missing ? start : near, chosen?.length === 0 ? from : far);
  }

  return { axis, place, invert, read, ticks, filterOf, pixelsOf };
}
