// The theme's colours, and the colour of each row.

import { perColumn, survey } from "./data.js";
import { clamp } from "./numbers.js";

const LEVELS = 64;

/** Okabe and Ito's colours first, which colour-blind readers can tell apart. */
const CATEGORIES = ["#1f83d0", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#8a6bd1", "#999933"];

/** @param {number} index */
export const categoryColour = (index) => CATEGORIES[index] ?? d3.interpolateSinebow((index * 0.382) % 1);

/** A canvas cannot read CSS, so it is told. @param {HTMLElement} root */
export function themeOf(root) {
  const style = getComputedStyle(root);
  const [text, ground] = [style.color || "black", style.backgroundColor || "white"];
  const dark = d3.lab(ground).l < 50;
  // The end of the ramp that would vanish against the ground is left off.
  const ramp = d3.quantize((t) => d3.interpolateViridis(dark ? 0.2 + 0.8 * t : 0.95 * t), LEVELS);
  const faded = d3.interpolateRgb(ground, text)(dark ? 0.2 : 0.16);
  const plain = d3.interpolateRgb(ground, text)(0.42);
  return { ground, faded, plain, ramp, failed: dark ? "#ff7b72" : "#d1242f", font: style.fontFamily };
}

const sortedValues = perColumn(({ values }) => values.filter(Number.isFinite).sort());

/** @param {Dataset} data */
const usualColumn = (data) => data.only("group") ?? data.only("front") ?? data.lead;

/**
 * Results are coloured by rank, since a few poor ones would leave all the others one colour.
 * @param {Model} model
 * @returns {{column: Column, of: (row: number) => string, palette: string[], stops: number[]}}
 */
export function colouring(model) {
  const column = model.data.named(model.colourBy) ?? usualColumn(model.data);
  const { values, choices, role, sign } = column;
  const { ramp, failed, faded } = model.theme;
  if (choices) {
    const palette =
      role === "front" ? [categoryColour(0), model.theme.plain] : choices.map((_, i) => categoryColour(i));
    return { column, palette, stops: [], of: (row) => palette[values[row]] ?? faded };
  }
  const log = model.isLog(column);
  const range = log ? survey(column).positiveRange : survey(column).range;
  const along = (log ? d3.scaleLog() : d3.scaleLinear()).domain(range);
  const byRank = ["objective", "constraint", "output"].includes(role);
  const sorted = sortedValues(column);
  const at = (/** @type {number} */ share) =>
    byRank ? (sorted[Math.round(share * (sorted.length - 1))] ?? NaN) : along.invert(share);
  const edges = d3.range(1, LEVELS).map((level) => at(level / LEVELS));
  // As in the charts, yellow is the best, or else the highest.
  const palette = sign > 0 && ["objective", "violation"].includes(role) ? ramp.toReversed() : ramp;
  const of = (/** @type {number} */ row) =>
    Number.isNaN(values[row]) ? failed : palette[clamp(d3.bisectLeft(edges, values[row]), 0, LEVELS - 1)];
  return { column, palette, of, stops: [0, 0.5, 1].map(at) };
}
