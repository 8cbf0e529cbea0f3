// Weights that pick one solution of several objectives. The filters are its limits.

import { button, html, panel } from "./dom.js";
import { cellText, count } from "./numbers.js";
import { codeCopier, javaOf } from "./takeout.js";

/** @param {Model} model */
export function tradeoffsView(model) {
  const rows = model.data.objectives.map(({ name, label }) => {
    const slider = html("input", {
      type: "range",
      min: 0,
      max: 2,
      step: 0.05,
      value: 1,
      "aria-label": `Weight of ${label}`,
    });
    slider.addEventListener("input", () => {
      model.weights.set(name, slider.valueAsNumber);
      model.select();
    });
    const [weight, picked] = [html("span", { class: "hint" }), html("b")];
    return { name, weight, picked, element: html("label", {}, label, slider, weight, picked) };
  });
  const tally = html("span", { class: "hint" });
  const knee = button("Show the knee", () => model.pin(model.knee));
  const copier = codeCopier("Copy the pick as Java", () => javaOf(model.data, [model.best]));

  model.on("draw", () => {
    for (const { name, weight, picked } of rows) {
      const column = model.data.named(name);
      weight.textContent = `× ${(model.weights.get(name) ?? 1).toFixed(2)}`;
      picked.textContent = column && model.best >= 0 ? `→ ${cellText(column, model.best, 4)}` : "";
    }
    const outcome = model.best < 0 ? "No feasible solution is within the limits" : "Filters are the limits";
    tally.textContent = `${count(model.front.length)} on the front. ${outcome}`;
    knee.disabled = model.knee < 0;
    knee.title = model.knee < 0 ? "The selected front does not bulge, so it has no knee" : "";
    copier.button.disabled = model.best < 0;
  });
  const weights = html(
    "div",
    { class: "weights" },
    rows.map(({ element }) => element),
  );
  return panel("tradeoffs", "Trade-offs", [tally, knee, copier.button], weights, copier.code);
}
