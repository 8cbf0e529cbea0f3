// Building elements. Text only ever enters as text nodes, so users' names cannot become markup.

/** @param {Element} node @param {Record<string, any>} attributes @param {(Child | Child[])[]} children */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  refill(node, ...children);
}

/** @param {Element} node @param {(Child | Child[])[]} children */
export function refill(node, ...children) {
  node.replaceChildren(...children.flat().flatMap((child) => (child ? [child] : [])));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, any>} attributes @param {(Child | Child[])[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  fill(node, attributes, children);
  return node;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, any>} attributes @param {(Child | Child[])[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  fill(node, attributes, children);
  return node;
}

/** Calls back only with a new key, so that a redraw takes no focus and closes no menu. */
export function whenChanged() {
  let last = "";
  return (/** @type {unknown} */ key, /** @type {() => void} */ action) => {
    const text = JSON.stringify(key);
    if (text !== last) action();
    last = text;
  };
}

/** @param {string} label @param {(value: string) => void} onChange */
export function menu(label, onChange) {
  const element = html("select", { "aria-label": label, title: label, onchange: () => onChange(element.value) });
  const update = whenChanged();
  return {
    element,
    /** @param {{name: string, label: string}[]} options @param {string} chosen */
    offer(options, chosen) {
      const entries = options.map((option) => [option.name, option.label]);
      update(entries, () =>
        refill(
          element,
          entries.map(([value, text]) => html("option", { value }, text)),
        ),
      );
      if (element.value !== chosen) element.value = chosen;
    },
  };
}

/** @param {string} label @param {(checked: boolean) => void} onChange */
export function checkbox(label, onChange, checked = false) {
  const box = html("input", { type: "checkbox", onchange: () => onChange(box.checked) });
  box.checked = checked;
  return { box, element: html("label", {}, box, label) };
}

/** A field for a number; an empty one gives NaN. @param {string} label @param {(value: number) => void} onChange */
export function numberField(label, onChange) {
  const element = html("input", { type: "number", step: "any", "aria-label": label });
  element.addEventListener("change", () => onChange(element.valueAsNumber));
  // In a cell, JupyterLab cancels the input by which Enter would report a change.
  element.addEventListener("keydown", ({ key }) => key === "Enter" && onChange(element.valueAsNumber));
  let shown = "";
  return {
    element,
    /** Leaves alone what is being typed, unless the value has changed elsewhere. @param {number} value */
    show(value) {
      const text = Number.isFinite(value) ? String(value) : "";
      if (text !== shown || !element.matches(":focus")) element.value = text;
      shown = text;
    },
  };
}

/** @param {string} text @param {() => void} onclick @param {Record<string, any>} attributes */
export const button = (text, onclick, attributes = {}) =>
  html("button", { type: "button", onclick, ...attributes }, text);

/** @param {string} name @param {string} title @param {Child[]} controls @param {Child[]} content */
export const panel = (name, title, controls, ...content) =>
  html("section", { class: name }, html("header", {}, html("h2", {}, title), controls), content);

/** A box of names and values that follows the pointer and stays inside its container. @param {HTMLElement} container */
export function tooltip(container) {
  const box = html("div", { class: "tooltip", role: "tooltip", hidden: "" });
  container.append(box);
  return {
    hide() {
      box.hidden = true;
    },
    /** @param {MouseEvent} event @param {string} title @param {string[][]} entries */
    show(event, title, entries) {
      refill(
        box,
        html("b", {}, title),
        entries.flat().map((text) => html("span", {}, text)),
      );
      box.hidden = false;
      const frame = container.getBoundingClientRect();
      const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
      const fits = x + 14 + box.offsetWidth < frame.width;
      box.style.left = `${Math.max(0, fits ? x + 14 : x - 14 - box.offsetWidth)}px`;
      box.style.top = `${Math.max(0, Math.min(y + 14, frame.height - box.offsetHeight - 4))}px`;
    },
  };
}

/** @param {string} name @param {string} type @param {string} text */
export function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name.replace(/[^\p{L}\p{N}.]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
