// A pair of axes with a clipped area to draw in, shared by the convergence chart and the scatter.

function plot(label) {
  const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [250, 68, 14, 8, 38];
  const element = svg("svg", { height: HEIGHT, role: "img", "aria-label": label });
  const overlay = svg("g");
  const self = { element, overlay, top: TOP, bottom: HEIGHT - BOTTOM, left: LEFT };

  const withOffset = (name, offset) =>
    shorten(name, 24) + (offset ? (offset > 0 ? " − " : " + ") + format(Math.abs(offset), 15) : "");

  /** Each axis is { name, range } and the options of a scale. */
  self.draw = (xAxis, yAxis, marks) => {
    self.right = Math.max(element.clientWidth, 200) - RIGHT;
    const [width, height] = [self.right - LEFT, self.bottom - TOP];
    const x = (self.x = scale(xAxis.range, [LEFT, self.right], xAxis));
    const y = (self.y = scale(yAxis.range, [self.bottom, TOP], yAxis));
    const [across, up] = [x.ticks(clamp(width / 52, 4, 8)), y.ticks(6)];
    const area = { x: LEFT, y: TOP, width, height };
    element.replaceChildren(
      ...across.ticks.flatMap(([value, text]) => [
        svg("path", { class: "grid", d: `M${x(value)} ${TOP}V${self.bottom}` }),
        svg("text", { class: "tick x", x: x(value), y: self.bottom + 15 }, text),
      ]),
      ...up.ticks.flatMap(([value, text]) => [
        svg("path", { class: "grid", d: `M${LEFT} ${y(value)}H${self.right}` }),
        svg("text", { class: "tick y", x: LEFT - 5, y: y(value) + 4 }, text),
      ]),
      svg("path", { class: "axis", d: `M${LEFT} ${TOP}V${self.bottom}H${self.right}` }),
      svg("text", { class: "name", x: LEFT + width / 2, y: HEIGHT - 5 },
        withOffset(xAxis.name, across.offset)),
      svg("text", { class: "name", transform: `translate(11 ${TOP + height / 2}) rotate(-90)` },
        withOffset(yAxis.name, up.offset)),
      svg("svg", { ...area, viewBox: `${LEFT} ${TOP} ${width} ${height}` }, marks(x, y), overlay),
    );
    overlay.replaceChildren();
  };

  self.box = (xs, ys) => {
    const [[x, right], [y, bottom]] = [ordered(...xs), ordered(...ys)];
    return svg("rect", { class: "brush", x, y, width: right - x, height: bottom - y });
  };
  return self;
}
