// The player, and the assembly of the views in a shadow root that no other output can reach.

function player(model, name) {
  const last = model.frames.length - 1;
  const pause = clamp(12000 / model.frames.length, 70, 400);
  let timer = null;

  function setPlaying(playing) {
    clearInterval(timer);
    timer = playing ? setInterval(advance, pause) : null;
    button.textContent = playing ? "Pause" : "Play";
    if (playing && model.position === last) model.change({ position: 0 });
  }

  function advance() {
    model.change({ position: Math.min(last, model.position + 1) });
    if (model.position === last || !button.isConnected) setPlaying(false);
  }

  function seek() {
    const position = slider.valueAsNumber;
    setPlaying(false);
    model.change({ position });
  }

  const button = html("button", { class: "play", onclick: () => setPlaying(!timer) }, "Play");
  const slider = html("input", { type: "range", min: 0, max: last, "aria-label": "Step", oninput: seek });
  const readout = html("output");
  model.on("change", () => {
    const { step, evaluations } = model.frame;
    slider.value = model.position;
    slider.setAttribute("aria-valuetext", `step ${step}`);
    readout.textContent = `step ${count(step)} · ${count(evaluations)} evaluations`;
    // As wide as at the last step, or the slider would move under the pointer.
    if (model.position === last) readout.style.minWidth = readout.textContent.length + "ch";
  });
  return html("div", { class: "player" }, html("h1", {}, name), button, slider, readout);
}

function footer(model, notes) {
  const swatch = (merit, text, kind = "") =>
    html("span", {}, html("i", { class: `solution ${kind}`, style: `--merit: ${merit}%` }), text);
  const [good, poor] = model.objectives.length > 1 ? ["non-dominated", "dominated"] : ["better", "worse"];
  return html("footer", {},
    html("div", { class: "legend" },
      swatch(100, good),
      swatch(0, poor),
      model.columns.some((column) => column.kind === "violation") && swatch(0, "infeasible", "infeasible"),
      html("span", {}, html("i", { class: "earlier" }), "earlier steps"),
      model.frame.center.some(Number.isFinite) && html("span", {}, html("b", {}, "+ "), "center"),
      checkbox("fit axes to the step", model.fitToStep, (fitToStep) => model.change({ fitToStep }))),
    notes && html("p", { class: "notes" }, notes));
}

function start(host, css, data) {
  if (!host || host.shadowRoot) return;
  const model = createModel(data);
  const root = html("div", { class: "explorer" });
  const tip = tooltip(root);
  root.append(player(model, data.name), footer(model, data.notes));
  root.lastChild.before(
    convergenceView(model, tip), scatterView(model, tip), parallelView(model, tip), tableView(model));
  // The shadow root takes the place of the static image.
  host.attachShadow({ mode: "open" }).append(html("style", {}, css), root);
  host.style.width = "100%";
  host.dataset.lmSuppressShortcuts = "true"; // arrow keys belong to the slider, not to JupyterLab
  let width = null;
  new ResizeObserver(() => {
    if (host.clientWidth !== width) requestAnimationFrame(() => model.change());
    width = host.clientWidth;
  }).observe(host);
  model.change();
}
