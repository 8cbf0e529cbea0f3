// The run's history. A click goes to a step, and a drag zooms into a range of steps.

function convergenceView(model, tip) {
  const chart = plot("Convergence");
  let [chosen, zoom, log] = [model.series[0], null, false];

  const shown = () => {
    const mean = model.series.find(({ key }) => key === chosen.key.replace(/best_eval$/, "mean_eval"));
    return mean && mean !== chosen ? [chosen, mean] : [chosen];
  };
  const stepRange = () => zoom ?? extent([...chosen.steps, ...model.frames.map((f) => f.step)]);
  const visibleValues = () => {
    const [from, to] = stepRange();
    const inView = (steps, i) => (steps[i + 1] ?? steps[i]) >= from && (steps[i - 1] ?? steps[i]) <= to;
    return shown().flatMap(({ steps, values }) => [...values].filter((_, i) => inView(steps, i)));
  };
  const positive = (values) => values.filter((value) => value > 0);

  function choose(series) {
    chosen = series;
    const values = visibleValues();
    const [low, high] = extent(positive(values));
    log = !values.some((value) => value < 0) && low > 0 && high / low > 100;
    logBox.firstChild.checked = log;
  }

  function draw() {
    const values = visibleValues();
    const useLog = log && positive(values).some(Number.isFinite);
    const range = extent(useLog ? positive(values) : values);
    const lines = shown();
    reset.hidden = !zoom;
    chart.draw(
      { name: "step", range: stepRange(), whole: true, margin: zoom ? 0 : 0.015 },
      { name: chosen.key.replace(/^best_eval$/, "fitness").replace(/(?<!pop)_best_eval$/, ""), range, log: useLog, margin: 0.05 },
      (x, y) => [
        ...lines.map(({ steps, values }, i) => svg("path", {
          class: `series series-${i}`,
          d: pathThrough([...steps].map((step, j) => [x(step), y(values[j])])),
        })).reverse(),
        svg("path", { class: "cursor", d: `M${x(model.frame.step)} 0V${chart.bottom}` }),
      ]);
    legend.replaceChildren(...(lines.length > 1 ? lines : []).map((_, i) =>
      html("span", { class: `key series-${i}` }, ["best", "mean"][i])));
  }

  onPointer(chart.element, {
    hover(at, event) {
      const step = nearest(chosen.steps, (s) => Math.abs(chart.x(s) - at.x));
      if (step === null) return;
      const readings = shown().map(({ key, steps, values }) => [key, values[steps.indexOf(step)]]);
      chart.overlay.replaceChildren(...readings.filter(([, value]) => !Number.isNaN(chart.y(value)))
        .map(([, value]) => svg("circle", { class: "ring", r: 4, cx: chart.x(step), cy: chart.y(value) })));
      tip.show(event, `step ${count(step)}`, readings.map(([key, value]) => [key, format(value, 10)]));
    },
    leave() {
      tip.hide();
      chart.overlay.replaceChildren();
    },
    click(at) {
      const frame = nearest(model.frames, (f) => Math.abs(chart.x(f.step) - at.x));
      model.change({ position: model.frames.indexOf(frame) });
    },
    drag(from, to) {
      tip.hide();
      chart.overlay.replaceChildren(chart.box([from.x, to.x], [chart.top, chart.bottom]));
    },
    drop(from, to) {
      const [a, b] = ordered(...[from.x, to.x].map((x) => chart.x.invert(clamp(x, chart.left, chart.right))));
      if (b - a >= 1) zoom = [a, b];
      draw();
    },
  });

  const redrawing = (change) => (value) => {
    change(value);
    draw();
  };
  const legend = html("span", { class: "legend" });
  const reset = html("button", { onclick: redrawing(() => (zoom = null)) }, "Reset zoom");
  const logBox = checkbox("log", log, redrawing((checked) => (log = checked)));
  const keys = menu("Series", model.series.map((s) => s.key), 0, redrawing((i) => choose(model.series[i])));
  choose(chosen);
  model.on("change", draw);
  return panel("convergence", "Convergence", [legend, reset, keys, logBox], chart.element);
}
