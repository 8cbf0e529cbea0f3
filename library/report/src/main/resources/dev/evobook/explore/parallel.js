// One line a solution across every column. A drag along an axis selects a range of it.

function parallelView(model, tip) {
  const [HEIGHT, TOP, BOTTOM, SIDE, NARROWEST] = [190, 36, 170, 38, 58];
  const element = svg("svg", { height: HEIGHT, role: "img", "aria-label": "Parallel coordinates" });
  const scroller = html("div", { class: "scroller" }, element);
  const overlay = svg("g");
  let axes = [];

  const line = (row) => pathThrough(axes.map(({ x, y, index }) => [x, y(row.values[index])]));
  const axisAt = (at) => nearest(axes, (axis) => Math.abs(axis.x - at.x));

  /** Where the two ends would read the same, the upper one is told as the distance between them. */
  function endLabels([low, high]) {
    const [from, to] = [low, high].map((value) => format(value, digitsFor([low, high], 6) - 1));
    return [from, from === to && high > low ? "+" + format(high - low, 2) : to];
  }

  function drawAxis({ x, y, index, name, range }, gap) {
    const [low, high] = endLabels(range);
    const brush = model.brushes.get(index)?.map((value) => clamp(y(value), TOP - 2, BOTTOM + 2));
    return svg("g", { class: "column" },
      svg("path", { class: "axis", d: `M${x} ${TOP}V${BOTTOM}` }),
      svg("text", { class: "name", x, y: 13 },
        shorten(name, Math.floor(Math.min(gap, 2 * SIDE + 10) / 6.5)), svg("title", {}, name)),
      svg("text", { class: "tick x", x, y: TOP - 6 }, high),
      svg("text", { class: "tick x", x, y: BOTTOM + 14 }, low),
      brush && svg("rect", { class: "brush", x: x - 7, width: 14, y: brush[1], height: brush[0] - brush[1] }));
  }

  function draw() {
    const gaps = model.columns.length - 1;
    const gap = Math.max(NARROWEST, (scroller.clientWidth - 2 * SIDE - 1) / gaps);
    element.style.width = 2 * SIDE + gaps * gap + "px";
    axes = model.leftToRight.map(({ index, name }, place) => {
      const range = model.range(index);
      return { index, name, range, x: SIDE + place * gap, y: scale(range, [BOTTOM, TOP]) };
    });
    const rows = model.paintOrder();
    element.style.setProperty("--ink", clamp(4 / Math.sqrt(rows.length), 0.2, 0.8));
    element.replaceChildren(
      ...rows.map((row) => svg("path", { d: line(row), ...model.look(row) })),
      ...axes.map((axis) => drawAxis(axis, gap)),
      overlay);
    overlay.replaceChildren();
  }

  onPointer(element, {
    hover(at, event) {
      const left = axes.slice(0, -1).findLast((axis) => axis.x <= at.x) ?? axes[0];
      const right = axes[axes.indexOf(left) + 1];
      const share = clamp((at.x - left.x) / (right.x - left.x), 0, 1);
      const height = ({ values }) =>
        (1 - share) * left.y(values[left.index]) + share * right.y(values[right.index]);
      const row = nearest(model.paintOrder().filter(model.isSelected), (r) => Math.abs(height(r) - at.y), 8);
      model.hover(row);
      if (!row) return tip.hide();
      tip.show(event, `row ${row.number}`, model.describe(row, [model.columns[axisAt(at).index]]));
    },
    leave() {
      tip.hide();
      model.hover(null);
    },
    click(at) {
      model.brushes.delete(axisAt(at).index);
      model.change();
    },
    drag(from, to) {
      const { index, y } = axisAt(from);
      tip.hide();
      model.brushes.set(index, ordered(y.invert(from.y), y.invert(to.y)));
      model.change();
    },
  });

  model.on("change", draw);
  model.on("hover", () =>
    overlay.replaceChildren(model.hovered ? svg("path", { class: "ring", d: line(model.hovered) }) : ""));
  const hint = html("span", { class: "hint" }, "Drag along an axis to select");
  return panel("parallel", "Parallel coordinates", [hint], scroller);
}
