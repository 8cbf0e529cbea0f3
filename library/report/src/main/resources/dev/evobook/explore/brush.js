// Dragging out a selection or a zoom, and pointing at a row.

import { svg } from "./dom.js";
import { ordered } from "./numbers.js";

/** @typedef {{name: string, ruler: Ruler}} Side a column along one direction of a brush */

/** A box over two columns, or with no first one a stretch of an upright axis. @param {Model} model @param {boolean} box */
export function brush(model, box) {
  const element = svg("g", { class: "brush" });
  const behaviour = (box ? d3.brush() : d3.brushY()).keyModifiers(false).on("start brush end", respond);
  /** @type {Side[]} */
  let sides = [];
  let [active, moved] = [false, false];

  /** @param {d3.D3BrushEvent<unknown>} event */
  function respond({ type, selection, sourceEvent }) {
    if (!sourceEvent) return;
    model.dragging = active = type !== "end";
    moved = type !== "start" && (moved || type === "brush");
    if (type === "start") return;
    const stretches = /** @type {Interval[] | null} */ (
      selection && (box ? d3.transpose(/** @type {number[][]} */ (selection)) : [selection])
    );
    const isClick = !stretches || stretches.every(([from, to]) => to - from < 4);
    if (moved && !isClick) {
      sides.forEach(({ name, ruler }, i) => {
        const [from, to] = stretches[i];
        if (!model.dragZooms) model.filter(name, ruler.filterOf([from, to]));
        else if (type === "end") model.zooms.set(name, ordered(ruler.invert(from), ruler.invert(to)));
      });
    } else if (type === "end" && model.hovered >= 0) {
      model.pin(model.hovered);
    } else if (type === "end" && isClick && !model.dragZooms) {
      for (const { name } of sides) model.filter(name, null);
    }
    // The axes were held during the drag, and may have to catch up.
    if (type === "end") model.change();
  }

  return {
    element,
    /** Shows the filters of these columns. @param {import("./stage.js").Area} area @param {Side[]} shown */
    update({ x, y, width, height }, shown) {
      if (active) return;
      sides = shown;
      const stretches = sides.map(({ name, ruler }) => ruler.pixelsOf(model.filters.get(name)));
      const filtered = sides.some(({ name }) => model.filters.has(name));
      const selection = /** @type {d3.BrushSelection} */ (box ? d3.transpose(stretches) : stretches[0]);
      behaviour.extent([
        [x, y],
        [x + width, y + height],
      ]);
      d3.select(element)
        .call(behaviour)
        .call(behaviour.move, filtered ? selection : null);
      element.classList.toggle("passive", model.dragZooms);
    },
  };
}

/**
 * Lights up the row under the pointer, and tells its values.
 * @param {Model} model @param {Tip} tip @param {SVGElement} surface
 * @param {(x: number, y: number) => {row: number, columns: Column[]}} find
 */
export function pointAtRows(model, tip, surface, find) {
  surface.addEventListener("pointermove", (event) => {
    if (model.dragging) return tip.hide();
    const { row, columns } = find(...d3.pointer(event, surface));
    model.hover(row);
    return row < 0 ? tip.hide() : tip.show(event, model.titleOf(row), model.describe(row, columns));
  });
  surface.addEventListener("pointerleave", () => {
    tip.hide();
    if (!model.dragging) model.hover(-1);
  });
}
