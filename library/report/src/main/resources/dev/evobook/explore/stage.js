// A drawing area: rows are painted on two canvases, for speed, under an SVG with axes and controls.

import { FEASIBLE, INFEASIBLE } from "./data.js";
import { button, download, html, svg } from "./dom.js";

const EXPORTED_STYLES = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"];
const EXPORTED_TEXT_STYLES = ["font-size", "font-weight", "font-family", "text-anchor", "paint-order"];

/** @param {HTMLCanvasElement} canvas */
const contextOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const measurer = contextOf(html("canvas"));

/** @param {Model} model @param {string} text */
export function widthOf(model, text, size = 12) {
  measurer.font = `${size}px ${model.theme.font}`;
  return measurer.measureText(text).width;
}

/** The SVG path through the points, with a gap at each NaN. @param {number[]} xs @param {number[]} ys */
export const pathThrough = (xs, ys) =>
  d3
    .line()
    .digits(1)
    .defined(([x, y]) => !Number.isNaN(x + y))(xs.map((x, i) => [x, ys[i]])) ?? "";

/** @param {CanvasRenderingContext2D} context @returns {Pen} */
function canvasPen(context) {
  let [fill, stroke] = ["", ""];
  // Setting a colour parses it, which takes longer than drawing a dot.
  const use = (/** @type {string} */ colour, /** @type {boolean} */ filled) => {
    if (filled && colour !== fill) context.fillStyle = fill = colour;
    if (!filled && colour !== stroke) context.strokeStyle = stroke = colour;
  };
  return {
    dot(x, y, r, colour, state) {
      use(colour, state === FEASIBLE);
      if (r < 2 && state === FEASIBLE) return context.fillRect(x - r, y - r, 2 * r, 2 * r);
      if (r < 2 && state === INFEASIBLE) return context.strokeRect(x - r, y - r, 2 * r, 2 * r);
      context.beginPath();
      if (state > INFEASIBLE) {
        for (const side of [r, -r]) {
          context.moveTo(x - r, y - side);
          context.lineTo(x + r, y + side);
        }
      } else context.arc(x, y, r, 0, 2 * Math.PI);
      return state === FEASIBLE ? context.fill() : context.stroke();
    },
    line(xs, ys, colour, opacity, dashed) {
      use(colour, false);
      context.globalAlpha = opacity;
      context.setLineDash(dashed ? [3, 4] : []);
      context.beginPath();
      for (let i = 0; i < xs.length; i++) context.lineTo(xs[i], ys[i]);
      context.stroke();
    },
    box(x, y, width, height, colour) {
      use(colour, true);
      context.fillRect(x, y, width, height);
    },
  };
}

/** @param {SVGElement} parent @returns {Pen} */
const svgPen = (parent) => ({
  dot(x, y, r, colour, state) {
    const paint = state === FEASIBLE ? { fill: colour } : { fill: "none", stroke: colour };
    const cross = pathThrough([x - r, x + r, NaN, x - r, x + r], [y - r, y + r, NaN, y + r, y - r]);
    parent.append(
      state > INFEASIBLE
        ? svg("path", { d: cross, ...paint })
        : svg("circle", { cx: x.toFixed(1), cy: y.toFixed(1), r, ...paint }),
    );
  },
  line(xs, ys, stroke, opacity, dashed) {
    const d = pathThrough(xs, ys);
    parent.append(svg("path", { d, fill: "none", stroke, opacity, "stroke-dasharray": dashed && "3 4" }));
  },
  box(x, y, width, height, fill) {
    parent.append(svg("rect", { x, y, width, height, fill }));
  },
});

/** A copy that needs no style sheet, and has no controls. @param {SVGElement} original */
function standalone(original) {
  const copy = /** @type {SVGElement} */ (original.cloneNode(true));
  const copies = copy.querySelectorAll("*");
  original.querySelectorAll("*").forEach((node, i) => {
    const style = getComputedStyle(node);
    for (const name of [...EXPORTED_STYLES, ...(node.tagName === "text" ? EXPORTED_TEXT_STYLES : [])]) {
      copies[i].setAttribute(name, style.getPropertyValue(name));
    }
    if (style.display === "none" || node.matches(".overlay, .handle, .pointed, .grip")) copies[i].remove();
  });
  return copy;
}

/** @typedef {{x: number, y: number, width: number, height: number}} Area */

/** @param {Model} model @param {string} label @param {number} height */
export function stage(model, label, height) {
  const canvases = [html("canvas"), html("canvas")];
  const surface = svg("svg", { height, role: "group", "aria-label": label });
  const element = html("div", { class: "stage", style: `height: ${height}px` }, canvases, surface);
  /** @type {((pen: Pen) => void)[]} */
  let painters = [];
  /** @type {Area} */
  let clip = { x: 0, y: 0, width: 0, height };
  let painted = "";

  /** @param {number} layer */
  function paintLayer(layer) {
    const canvas = canvases[layer];
    const ratio = Math.min(devicePixelRatio, 2);
    canvas.width = element.clientWidth * ratio;
    canvas.height = height * ratio;
    const context = contextOf(canvas);
    context.scale(ratio, ratio);
    context.rect(clip.x, clip.y, clip.width, clip.height);
    context.clip();
    painters[layer](canvasPen(context));
  }

  function save() {
    const { x, y, width } = clip;
    const rows = svg("svg", { ...clip, viewBox: `${x} ${y} ${width} ${clip.height}` });
    for (const painter of painters) painter(svgPen(rows));
    const size = { width: element.clientWidth, height };
    const picture = svg("svg", { ...size, viewBox: `0 0 ${size.width} ${height}` });
    picture.append(svg("rect", { ...size, fill: model.theme.ground }), rows, ...standalone(surface).children);
    const text = new XMLSerializer().serializeToString(picture);
    download(`${model.data.payload.name} ${label}.svg`, "image/svg+xml", text);
  }

  return {
    element,
    surface,
    saveButton: button("SVG", save, { "aria-label": `Save ${label} as SVG`, title: "Save this view as SVG" }),
    /**
     * The rows behind are painted anew only when they have moved.
     * @param {Area} area @param {(pen: Pen) => void} behind @param {(pen: Pen) => void} inFront
     */
    paint(area, behind, inFront) {
      [clip, painters] = [area, [behind, inFront]];
      const key = JSON.stringify([model.layout, area]);
      if (key !== painted) paintLayer(0);
      painted = key;
      paintLayer(1);
    },
  };
}
