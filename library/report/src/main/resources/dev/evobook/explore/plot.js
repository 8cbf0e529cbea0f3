// A stage with a pair of axes.

import { refill, svg } from "./dom.js";
import { clamp } from "./numbers.js";
import { ruler } from "./scales.js";
import { stage, widthOf } from "./stage.js";

const [HEIGHT, RIGHT, TOP, BOTTOM, TICK_SIZE] = [260, 16, 8, 38, 10.5];

/** @param {Model} model @param {string} label */
export function plot(model, label) {
  const base = stage(model, label, HEIGHT);
  const [axes, marks, pointed] = [svg("g"), svg("g"), svg("g", { class: "pointed" })];
  const clipped = svg("svg", { class: "marks" }, marks, pointed);
  base.surface.append(axes, clipped);
  const blank = ruler({ label, range: [0, 1] }, [0, 1]);
  const self = { ...base, marks, pointed, x: blank, y: blank, area: { x: 0, y: 0, width: 0, height: 0 }, frame };

  /** Ticks that would overlap are left out, not cut. @param {{at: number, text: string}[]} ticks */
  function spaced(ticks) {
    let free = -Infinity;
    return ticks.filter(({ at, text }) => {
      const half = widthOf(model, text, TICK_SIZE) / 2;
      if (at - half < free) return false;
      free = at + half + 5;
      return true;
    });
  }

  /** A long name is set smaller. @param {string} text @param {number} room @param {object} place */
  const title = (text, room, place) =>
    svg("text", { class: "name", "font-size": clamp((12 * room) / widthOf(model, text), 7, 12), ...place }, text);

  /** Draws the axes. @param {import("./scales.js").Axis} xAxis @param {import("./scales.js").Axis} yAxis */
  function frame(xAxis, yAxis) {
    const [right, bottom] = [Math.max(base.element.clientWidth, 200) - RIGHT, HEIGHT - BOTTOM];
    self.y = ruler(yAxis, [bottom, TOP]);
    const up = self.y.ticks(5);
    const widest = Math.max(0, ...up.marks.map(({ text }) => widthOf(model, text, TICK_SIZE)));
    const left = clamp(Math.ceil(widest) + 26, 60, right / 2);
    self.x = ruler(xAxis, [left, right]);
    const [width, height] = [right - left, bottom - TOP];
    const across = self.x.ticks(clamp(width / 80, 3, 8));
    self.area = { x: left, y: TOP, width, height };
    refill(
      axes,
      spaced(across.marks).flatMap(({ at, text }) => [
        svg("path", { class: "grid", d: `M${at} ${TOP}V${bottom}` }),
        svg("text", { class: "tick x", x: at, y: bottom + 15 }, text),
      ]),
      up.marks.flatMap(({ at, text }) => [
        svg("path", { class: "grid", d: `M${left} ${at}H${right}` }),
        svg("text", { class: "tick y", x: left - 5, y: at + 4 }, text),
      ]),
      svg("path", { class: "axis", d: `M${left} ${TOP}V${bottom}H${right}` }),
      title(across.label, width, { x: left + width / 2, y: HEIGHT - 5 }),
      title(up.label, HEIGHT - 30, { transform: `translate(11 ${TOP + height / 2}) rotate(-90)` }),
    );
    const box = { ...self.area, viewBox: `${left} ${TOP} ${width} ${height}` };
    for (const [name, value] of Object.entries(box)) clipped.setAttribute(name, String(value));
  }

  return self;
}
