// Numbers as text.

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @param {number} a @param {number} b @returns {Interval} */
export const ordered = (a, b) => (a < b ? [a, b] : [b, a]);

export const count = d3.format(",");

/** @param {number} value */
export function format(value, digits = 4) {
  if (Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  let text = String(rounded);
  if (size === Infinity) text = text.replace("Infinity", "∞");
  else if (Number.isInteger(value) && size < 1e6) text = String(value);
  else if (size < 1e-3 || size >= 1e6) text = rounded.toExponential().replace("e+", "e");
  return text.replaceAll("-", "−");
}

/** A choice's name, or the number. @param {Column} column @param {number} row */
export function cellText(column, row, digits = 6) {
  const value = column.values[row];
  if (column.choices) return column.choices[value] ?? "–";
  return column.role === "id" ? String(value) : format(value, digits);
}

/** Enough digits to tell values apart within this range. @param {Interval} range @param {number} most */
export function digitsFor([low, high], most) {
  const needed = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return Number.isFinite(needed) ? clamp(Math.ceil(needed) + 3, 4, most) : 4;
}

/** The range of the finite values, or of the positive ones. @param {Iterable<number>} values @returns {Interval} */
export function extent(values, positive = false) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value) || (positive && value <= 0)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [positive ? 0.1 : 0, 1];
}

/** Whether the values are never negative and span three decades, or nearly two with most of them in the lowest. @param {Iterable<number>} values */
export function suitsLog(values) {
  const [low, high] = extent(values, true);
  return extent(values)[0] >= 0 && (high / low > 1000 || (high / low > 50 && (d3.median(values) ?? high) < high / 10));
}
