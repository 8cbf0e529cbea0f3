// The run, and what the reader has chosen in it. Every view draws from this and writes to it.

function decode(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return new Float64Array(bytes.buffer);
}

/** Marks each row as infeasible or best, and gives it a merit from 0 (worst) to 1. */
function judge(rows, columns) {
  const objectives = columns.filter((column) => column.kind === "objective");
  const violation = columns.findIndex((column) => column.kind === "violation");
  for (const row of rows) {
    row.costs = objectives.map((column) => column.sign * row.values[column.index]);
    row.violation = violation < 0 ? 0 : row.values[violation];
    row.infeasible = !(row.violation <= 0);
    row.scored = !row.costs.some(Number.isNaN) && !Number.isNaN(row.violation);
  }
  const beats = (a, b) => {
    if (!a.scored || !b.scored) return a.scored;
    if (a.violation !== b.violation) return a.violation < b.violation;
    return a.costs.every((c, i) => c <= b.costs[i]) && a.costs.some((c, i) => c < b.costs[i]);
  };
  for (const row of rows) {
    row.beaten = rows.reduce((total, other) => total + beats(other, row), 0);
    row.best = row.scored && row.beaten === 0;
    const graded = 1 - row.beaten / Math.max(1, rows.length - 1);
    row.merit = objectives.length > 1 ? Number(row.best) : graded;
  }
}

function createModel(data) {
  const columns = data.columns.map((column, index) => ({ ...column, index }));
  const frames = data.frames.map((frame) => {
    const flat = decode(frame.cells);
    const rows = frame.rows.map((number, i) => ({
      number,
      values: flat.subarray(i * columns.length, (i + 1) * columns.length),
    }));
    return { ...frame, rows, center: decode(frame.center), judged: false };
  });
  const rangeOf = (some, index) =>
    extent(some.flatMap((frame) => frame.rows.map((row) => row.values[index])));
  const runRanges = columns.map((column) => rangeOf(frames, column.index));
  const variables = columns.filter((column) => column.kind === "variable");
  const results = columns.slice(variables.length);
  const listeners = { change: [], hover: [] };

  const model = {
    columns,
    frames,
    series: data.series.map((s) => ({ ...s, steps: decode(s.steps), values: decode(s.values) })),
    objectives: columns.filter((column) => column.kind === "objective"),
    variables,
    // Behind many variables, the results would be out of sight.
    leftToRight: variables.length > 6 ? [...results, ...variables] : columns,
    position: frames.length - 1,
    fitToStep: frames.at(-1).rows.length > 1,
    brushes: new Map(), // a column's index, and the range of it that is selected
    hovered: null,

    get frame() {
      const frame = frames[model.position];
      if (!frame.judged) judge(frame.rows, columns);
      frame.judged = true;
      return frame;
    },
    range: (index) => (model.fitToStep ? rangeOf([model.frame], index) : runRanges[index]),
    isSelected: (row) =>
      [...model.brushes].every(([i, [low, high]]) => row.values[i] >= low && row.values[i] <= high),
    /** Worst first, so that the best are painted on top. */
    paintOrder: () => [...model.frame.rows].sort((a, b) => a.merit - b.merit),
    look: (row) => ({
      class: `solution ${model.isSelected(row) ? "selected" : "faded"}`
        + (row.infeasible ? " infeasible" : ""),
      style: `--merit: ${Math.round(100 * row.merit)}%`,
    }),
    describe: (row, first) =>
      [...new Set([...first, ...results])]
        .map((column) => [column.name, format(row.values[column.index], 10)]),

    on: (event, listener) => listeners[event].push(listener),
    change(changes = {}) {
      Object.assign(model, changes, { hovered: null });
      listeners.change.forEach((listener) => listener());
    },
    hover(row) {
      if (row === model.hovered) return;
      model.hovered = row;
      listeners.hover.forEach((listener) => listener());
    },
  };
  return model;
}

/** The item at the least distance, if that is within the limit. */
function nearest(items, distance, limit = Infinity) {
  let found = null;
  for (const item of items) {
    const d = distance(item);
    if (d <= limit) [found, limit] = [item, d];
  }
  return found;
}
