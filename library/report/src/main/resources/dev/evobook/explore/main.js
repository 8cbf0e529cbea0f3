// The assembly of the views in a shadow root that no other output can reach, and the mail of a running search.

import { detailView } from "./detail.js";
import { html, refill, tooltip } from "./dom.js";
import { filterBar } from "./filters.js";
import { legendBar } from "./legend.js";
import { mapView } from "./map.js";
import { Model } from "./model.js";
import { count } from "./numbers.js";
import { parallelView } from "./parallel.js";
import { player } from "./player.js";
import { progressView } from "./progress.js";
import { runsView } from "./runs.js";
import { scatterView } from "./scatter.js";
import { tableView } from "./table.js";
import { tradeoffsView } from "./tradeoffs.js";

const LONGEST_REST_MILLIS = 3000;

/** @param {Model} model */
function footer(model) {
  const element = html("footer", { class: "notes" });
  model.on("draw", () => {
    const { size, payload } = model.data;
    const thinned =
      size < payload.total ? [`${count(size)} of ${count(payload.total)} ${payload.noun}s are here.`] : [];
    const missed = model.missedMessages
      ? ["This page has missed some of the run. It is made whole when the run ends."]
      : [];
    element.textContent = [...thinned, ...payload.notes, ...missed].join(" ");
  });
  return element;
}

/** @param {Model} model */
function assemble(model) {
  const { root, data } = model;
  const tip = tooltip(root);
  const [hasMap, hasRuns] = [data.payload.features.length > 0, data.payload.contests.length > 0];
  const views = [
    html("div", { class: "player" }, html("h1", {}, data.payload.name), data.only("step") && player(model)),
    hasRuns && runsView(model),
    legendBar(model),
    html("div", { class: "plots" }, hasMap && mapView(model, tip), progressView(model, tip), scatterView(model, tip)),
    data.objectives.length > 1 && tradeoffsView(model),
    parallelView(model, tip),
    filterBar(model),
    html("div", { class: "lists" }, tableView(model), detailView(model)),
    footer(model),
  ];
  refill(root, views, [...root.children]);
}

/** Redraws when the width or the theme changes. @param {Model} model */
function watchSurroundings(model) {
  const { root } = model;
  let width = 0;
  new ResizeObserver(() => {
    if (root.clientWidth && root.clientWidth !== width) model.change();
    width = root.clientWidth;
  }).observe(root);
  // The style sheet gives the colour a transition, so that a change of theme is an event.
  root.addEventListener("transitionend", (event) => event.target === root && model.change());
}

/** Rests twice as long as the work and its drawing took, so that a slow browser still answers its reader. @param {() => void} work */
function paced(work) {
  let [busy, wanted] = [false, false];
  return async () => {
    wanted = true;
    if (busy) return;
    busy = true;
    while (wanted) {
      wanted = false;
      const start = performance.now();
      work();
      // The second frame begins once the first is painted.
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      await new Promise((done) => setTimeout(done, Math.min(2 * (performance.now() - start), LONGEST_REST_MILLIS)));
    }
    busy = false;
  };
}

/** The shadow root takes the place of the static image. @param {HTMLElement} host @param {string} css @param {HTMLElement} root */
function mount(host, css, root) {
  host.attachShadow({ mode: "open" }).append(html("style", {}, css), root);
  host.style.width = "100%";
  host.dataset.lmSuppressShortcuts = "true"; // keys belong to the explorer, not to JupyterLab
}

/** @param {HTMLElement | null | undefined} host @param {string} css @param {Payload} payload */
export function start(host, css, payload) {
  if (!host || host.shadowRoot) return;
  const { channel } = payload;
  const mailboxes = channel ? (globalThis.evobookMailboxes ?? {}) : {};
  const mailbox = mailboxes[channel ?? ""] ?? { letters: [] };
  if (channel) globalThis.evobookMailboxes = mailboxes;
  if (channel && payload.running) mailboxes[channel] = mailbox;
  else delete mailboxes[channel ?? ""];
  if (mailbox.adopt) return mailbox.adopt(host, payload);

  const root = html("div", { class: "explorer" });
  mount(host, css, root);
  const model = new Model(payload, root);
  assemble(model);
  watchSurroundings(model);
  model.change();

  /** @type {HTMLElement | undefined} */
  let focused;
  root.addEventListener("focusin", ({ target }) => {
    focused = /** @type {HTMLElement} */ (target);
  });
  mailbox.deliver = paced(() => model.extend(mailbox.letters.splice(0)));
  // A new page of the same search keeps the views, and with them all that the reader has chosen.
  mailbox.adopt = (newHost, whole) => {
    mount(newHost, css, root);
    model.replace(whole);
    // The old output took the focus with it, unless the reader had moved on.
    if (document.activeElement === document.body) focused?.focus({ preventScroll: true });
  };
  mailbox.deliver();
}
