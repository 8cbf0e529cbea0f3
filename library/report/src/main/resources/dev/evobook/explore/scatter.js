// Any two columns of the population. A drag selects or zooms.

function scatterView(model, tip) {
  const chart = plot("Population");
  const [EARLIER_POINTS, RECENT_CENTERS] = [2500, 8];
  const first = model.objectives.length > 1 ? model.objectives : [...model.variables, ...model.objectives];
  const axes = first.slice(0, 2).map((column) => column.index);
  let [zoom, dragZooms] = [null, false];

  const place = (values) => [chart.x(values[axes[0]]), chart.y(values[axes[1]])];
  const isPlaced = (point) => !point.some(Number.isNaN);
  const dot = (row, attributes) => {
    const [cx, cy] = place(row.values);
    return isPlaced([cx, cy]) && svg("circle", { cx, cy, ...attributes });
  };

  function earlierPopulations() {
    const rows = model.frames.slice(0, model.position).flatMap((frame) => frame.rows);
    const stride = Math.ceil(model.frames.length * model.frame.rows.length / EARLIER_POINTS);
    const points = rows.filter((_, i) => i % stride === 0).map((row) => place(row.values));
    return svg("path", { class: "earlier", d: points.map((point) => pathThrough([point])).join("") });
  }

  function centers() {
    // Seen from close by, the whole path would only cross the view again and again.
    const start = model.fitToStep ? Math.max(0, model.position - RECENT_CENTERS) : 0;
    const points = model.frames.slice(start, model.position + 1).map((frame) => place(frame.center));
    const [x, y] = points.at(-1);
    return isPlaced([x, y]) ? [
      svg("path", { class: "trail", d: pathThrough(points) }),
      svg("path", { class: "center", d: `M${x - 6} ${y}h12M${x} ${y - 6}v12` }),
    ] : [];
  }

  function brush() {
    const [xs, ys] = axes.map((index) => model.brushes.get(index));
    return (xs || ys) && chart.box(
      xs?.map(chart.x) ?? [chart.left, chart.right], ys?.map(chart.y) ?? [chart.top, chart.bottom]);
  }

  function draw() {
    reset.hidden = !zoom;
    const [xAxis, yAxis] = axes.map((index, i) => ({
      name: model.columns[index].name,
      range: zoom?.[i] ?? model.range(index),
      margin: zoom ? 0 : 0.06,
    }));
    const rows = model.paintOrder();
    chart.draw(xAxis, yAxis, () => [
      earlierPopulations(),
      ...centers(),
      brush(),
      ...rows.map((row) => dot(row, { r: rows.length > 150 ? 2.5 : 3.5, ...model.look(row) })),
      model.objectives.length === 1 && rows.at(-1)?.best && dot(rows.at(-1), { class: "best", r: 6.5 }),
    ]);
  }

  const rangesOf = (from, to) => [
    ordered(chart.x.invert(from.x), chart.x.invert(to.x)),
    ordered(chart.y.invert(from.y), chart.y.invert(to.y)),
  ];

  onPointer(chart.element, {
    hover(at, event) {
      const row = nearest(model.paintOrder().filter(model.isSelected), ({ values }) => {
        const [x, y] = place(values);
        return Math.hypot(x - at.x, y - at.y);
      }, 14);
      model.hover(row);
      if (!row) return tip.hide();
      tip.show(event, `row ${row.number}`, model.describe(row, axes.map((i) => model.columns[i])));
    },
    leave() {
      tip.hide();
      model.hover(null);
    },
    click() {
      if (!dragZooms) axes.forEach((index) => model.brushes.delete(index));
      model.change();
    },
    drag(from, to) {
      tip.hide();
      if (dragZooms) return chart.overlay.replaceChildren(chart.box([from.x, to.x], [from.y, to.y]));
      rangesOf(from, to).forEach((range, i) => model.brushes.set(axes[i], range));
      model.change();
    },
    drop(from, to) {
      if (dragZooms) setZoom(rangesOf(from, to));
    },
  });

  function setZoom(ranges) {
    zoom = ranges;
    draw();
  }

  const names = model.columns.map((column) => column.name);
  const pickers = ["Horizontal axis", "Vertical axis"].map((label, i) =>
    menu(label, names, axes[i], (index) => {
      axes[i] = index;
      setZoom(null);
    }));
  const reset = html("button", { onclick: () => setZoom(null) }, "Reset zoom");
  const mode = menu("What a drag does", ["select", "zoom"], 0, (i) => (dragZooms = i === 1));
  model.on("change", draw);
  model.on("hover", () =>
    chart.overlay.replaceChildren((model.hovered && dot(model.hovered, { class: "ring", r: 6 })) || ""));
  return panel("scatter", "Population", [reset, ...pickers, mode], chart.element);
}
