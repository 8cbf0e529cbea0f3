// Building elements. Text only ever enters as text nodes, so users' names cannot become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value);
  }
  node.append(...children.flat().filter(Boolean));
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function menu(label, options, chosen, onChange) {
  const select = html("select", { "aria-label": label, title: label },
    options.map((option) => html("option", {}, option)));
  select.selectedIndex = chosen;
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return select;
}

function checkbox(label, checked, onChange) {
  const box = html("input", { type: "checkbox", onchange: () => onChange(box.checked) });
  box.checked = checked;
  return html("label", {}, box, label);
}

const panel = (name, title, controls, content) =>
  html("section", { class: name }, html("header", {}, html("h2", {}, title), controls), content);

const shorten = (text, length) => (text.length > length ? text.slice(0, length - 1) + "…" : text);

/** Reports a pointer as hover, drag, drop and click, in the element's own pixels. */
function onPointer(element, handlers) {
  let start = null;
  let dragged = false;
  const at = (event) => {
    const box = element.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    [start, dragged] = [at(event), false];
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    const now = at(event);
    if (!start) return handlers.hover(now, event);
    dragged ||= Math.hypot(now.x - start.x, now.y - start.y) > 4;
    if (dragged) handlers.drag(start, now);
  });
  element.addEventListener("pointerup", (event) => {
    const from = start;
    start = null;
    if (from && dragged) handlers.drop?.(from, at(event));
    else if (from) handlers.click(from);
  });
  element.addEventListener("pointercancel", () => (start = null));
  element.addEventListener("pointerleave", handlers.leave);
}

/** A box of names and values that follows the pointer and stays inside its container. */
function tooltip(container) {
  const box = html("div", { class: "tooltip", role: "tooltip", hidden: "" });
  container.append(box);
  return {
    hide: () => (box.hidden = true),
    show(event, title, entries) {
      box.replaceChildren(html("b", {}, title),
        ...entries.flatMap(([name, value]) => [html("span", {}, name), html("span", {}, value)]));
      box.hidden = false;
      const frame = container.getBoundingClientRect();
      const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
      const fits = x + 14 + box.offsetWidth < frame.width;
      box.style.left = Math.max(0, fits ? x + 14 : x - 14 - box.offsetWidth) + "px";
      box.style.top = Math.max(0, Math.min(y + 14, frame.height - box.offsetHeight - 4)) + "px";
    },
  };
}
