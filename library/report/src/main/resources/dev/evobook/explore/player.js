// The step filter, and the replay of the run.

import { button, checkbox, html } from "./dom.js";
import { clamp, count } from "./numbers.js";

const [REPLAY_MILLIS, MOST_FRAMES] = [12_000, 200];

/** @param {Model} model */
export function player(model) {
  let timer = 0;
  const last = () => model.data.steps.length - 1;
  const position = () => model.data.steps.indexOf(model.shownStep);

  /** At its right end, the slider follows a running search. @param {number} index */
  const seek = (index) => model.change({ step: index >= last() ? Infinity : model.data.steps[index] });

  /** @param {boolean} playing */
  function setPlaying(playing) {
    clearInterval(timer);
    timer = playing ? setInterval(advance, clamp(REPLAY_MILLIS / last(), 70, 400)) : 0;
    play.textContent = playing ? "Pause" : "Play";
    if (playing && position() === last()) seek(0);
  }

  function advance() {
    seek(position() + Math.ceil(last() / MOST_FRAMES));
    if (position() === last() || !play.isConnected) setPlaying(false);
  }

  const play = button("Play", () => setPlaying(!timer), { class: "play" });
  const slider = html("input", { type: "range", min: 0, "aria-label": "Step" });
  slider.addEventListener("input", () => {
    setPlaying(false);
    seek(slider.valueAsNumber);
  });
  const readout = html("output");
  const only = checkbox("only this step", (onlyStep) => model.change({ onlyStep }));

  model.on("draw", () => {
    slider.max = String(last());
    slider.value = String(position());
    slider.setAttribute("aria-valuetext", `step ${model.shownStep}`);
    const end = count(model.data.steps.at(-1) ?? 0);
    readout.textContent = `${model.onlyStep ? "" : "up to "}step ${count(model.shownStep)} of ${end}`;
    // As wide as at the last step, or the slider would move under the pointer.
    readout.style.minWidth = `${12 + 2 * end.length}ch`;
  });
  return [play, slider, readout, only.element];
}
