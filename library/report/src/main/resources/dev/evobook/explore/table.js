// The selected solutions. Only the rows in sight exist, so that playing stays smooth.

function tableView(model) {
  const [ROW_HEIGHT, IN_SIGHT] = [22, 14];
  const byMerit = (row) => row.beaten;
  const fields = [
    { name: "row", value: (row) => row.number },
    ...model.leftToRight.map(({ name, index }) => ({ name, value: (row) => row.values[index] })),
  ];
  let sort = { field: null, direction: 1 };
  let lines = new Map();

  function sorted() {
    const value = sort.field?.value ?? byMerit;
    const missing = (row) => Number.isNaN(value(row));
    return model.frame.rows.filter(model.isSelected).sort((a, b) =>
      missing(a) - missing(b) || sort.direction * (value(a) - value(b)) || a.number - b.number);
  }

  function draw() {
    const rows = sorted();
    const first = clamp(Math.floor(scroller.scrollTop / ROW_HEIGHT) - 1, 0, Math.max(0, rows.length - IN_SIGHT));
    const visible = rows.slice(first, first + IN_SIGHT);
    const digits = model.columns.map(({ index }) =>
      digitsFor(extent(model.frame.rows.map((row) => row.values[index])), 12));
    lines = new Map(visible.map((row) => [row, html("tr",
      { class: row.best && model.objectives.length === 1 ? "best" : null, onpointerenter: () => model.hover(row) },
      html("td", {}, html("i", model.look(row)), String(row.number)),
      model.leftToRight.map(({ index }) =>
        html("td", { title: row.values[index] }, formatPadded(row.values[index], digits[index]))))]));
    const spacer = (n) => html("tr", { style: `height: ${n * ROW_HEIGHT}px`, "aria-hidden": true });
    body.replaceChildren(spacer(first), ...lines.values(), spacer(rows.length - first - visible.length));
    const all = model.frame.rows.length;
    tally.textContent = model.brushes.size
      ? `${rows.length} of ${all} selected`
      : `${all} solution${all === 1 ? "" : "s"}`;
    clear.hidden = model.brushes.size === 0;
  }

  function sortBy(field) {
    sort = { field, direction: sort.field === field ? -sort.direction : 1 };
    const order = sort.direction > 0 ? "ascending" : "descending";
    heads.forEach((head, i) => head.setAttribute("aria-sort", fields[i] === field ? order : "none"));
    scroller.scrollTop = 0;
    draw();
  }

  const heads = fields.map((field) =>
    html("th", {}, html("button", { onclick: () => sortBy(field) }, field.name)));
  const body = html("tbody", { onpointerleave: () => model.hover(null) });
  const scroller = html("div", { class: "scroller", tabindex: 0, onscroll: draw },
    html("table", {}, html("thead", {}, html("tr", {}, heads)), body));
  const tally = html("span", { class: "tally", role: "status" });
  const clear = html("button", { onclick: () => model.change({ brushes: new Map() }) }, "Clear selection");
  model.on("change", draw);
  model.on("hover", () => lines.forEach((line, row) => line.classList.toggle("hovered", row === model.hovered)));
  return panel("solutions", "Solutions", [clear, tally], scroller);
}
