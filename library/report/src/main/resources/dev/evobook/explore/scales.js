// Numbers as text, and as positions along an axis.

const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const ordered = (a, b) => (a < b ? [a, b] : [b, a]);
const count = (value) => value.toLocaleString("en-US");

function format(value, digits = 4) {
  if (Number.isNaN(value)) return "NaN";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  let text = String(rounded);
  if (size === Infinity) text = text.replace("Infinity", "∞");
  else if (Number.isInteger(value) && size < 1e6) text = String(value);
  else if (size < 1e-3 || size >= 1e6) text = rounded.toExponential().replace("e+", "e");
  return text.replaceAll("-", "−");
}

/** With its trailing zeros, so that the digits of a column line up. */
function formatPadded(value, digits) {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) < 1e6)) return format(value);
  const plain = Math.abs(value) >= 1e-3 && Math.abs(value) < 10 ** digits;
  const text = plain ? value.toPrecision(digits) : value.toExponential(digits - 1);
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** Enough digits to tell values apart within this range. */
function digitsFor([low, high], most) {
  const needed = Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low));
  return Number.isFinite(needed) ? clamp(Math.ceil(needed) + 2, 4, most) : 4;
}

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? [low, high] : [0, 1];
}

function roundTicks(low, high, wanted, smallestStep = 0) {
  const rough = Math.max((high - low) / wanted, smallestStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = clamp(Math.floor(high / step) - first + 1 || 0, 0, 20);
  return Array.from({ length }, (_, i) => (first + i) * step + 0);
}

/** Maps a range of values, widened by a share at each end, to a range of pixels. */
function scale(range, [from, to], { log = false, margin = 0, whole = false } = {}) {
  const forward = log ? Math.log10 : (value) => value;
  const back = log ? (value) => 10 ** value : (value) => value;
  let [low, high] = range.map(forward);
  const pad = high > low ? (high - low) * margin : Math.abs(low) / 10 || 1;
  [low, high] = [low - pad, high + pad];
  const place = (value) =>
    clamp(from + ((forward(value) - low) / (high - low)) * (to - from), -1e5, 1e5);
  place.invert = (pixel) => back(low + ((pixel - from) / (to - from)) * (high - low));

  /** In a range far narrower than its values, as at convergence, labels count from an offset. */
  place.ticks = (wanted) => {
    if (log && high - low >= 2) {
      const ticks = roundTicks(low, high, wanted, 1).map((power) => Number("1e" + power));
      return { offset: 0, ticks: ticks.map((v) => [v, format(v)]) };
    }
    const [a, b] = [back(low), back(high)];
    const narrow = !whole && b - a < 1e-3 * Math.abs(a);
    const offset = narrow ? roundTicks(a, b, 3).reduce(shortest, a) : 0;
    const ticks = roundTicks(a - offset, b - offset, wanted, whole ? 1 : 0);
    return { offset, ticks: ticks.map((v) => [v + offset, whole ? count(v) : format(v, 6)]) };
  };
  return place;
}

const shortest = (a, b) => (format(b, 15).length < format(a, 15).length ? b : a);

const pathThrough = (points) =>
  points
    .map(([x, y], i) => {
      if (Number.isNaN(x + y)) return "";
      const starts = i === 0 || Number.isNaN(points[i - 1][0] + points[i - 1][1]);
      return `${starts ? "M" : "L"}${x.toFixed(1)} ${y.toFixed(1)}${starts ? "h0" : ""}`;
    })
    .join("");
