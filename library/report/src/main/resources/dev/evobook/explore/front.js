// The Pareto front, and the choice of one solution. The rules are those of Tradeoffs.java.

import { FEASIBLE } from "./data.js";
import { extent } from "./numbers.js";

/** @param {Dataset} data @param {number} row */
const isCandidate = (data, row) => data.states[row] === FEASIBLE && data.costs.every((c) => Number.isFinite(c[row]));

/** @param {Dataset} data @param {Uint32Array} rows best first, so that none dominates an earlier one */
export function frontOf(data, rows) {
  const { costs } = data;
  /** @type {number[]} */
  const front = [];
  const dominates = (/** @type {number} */ a, /** @type {number} */ b) => {
    let better = false;
    for (const cost of costs) {
      if (cost[a] > cost[b]) return false;
      better ||= cost[a] < cost[b];
    }
    return better;
  };
  for (const row of rows) {
    if (!isCandidate(data, row)) continue;
    // With two objectives, a row that the newest member does not dominate is dominated by none.
    const oldest = costs.length === 2 ? Math.max(0, front.length - 1) : 0;
    let member = front.length - 1;
    while (member >= oldest && !dominates(front[member], row)) member--;
    if (member < oldest) front.push(row);
  }
  return front;
}

/**
 * The row that the weights pick among the given ones, and their knee; -1 where there is none.
 * @param {Dataset} data @param {number[]} front @param {Uint32Array} rows @param {number[]} weights
 */
export function choose(data, front, rows, weights) {
  const spans = data.costs.map((cost) => extent(front.map((row) => cost[row])));
  const leader = () => ({ row: -1, score: Infinity, sum: Infinity });
  const [pick, knee, ends] = [leader(), leader(), spans.map(leader)];
  /** @param {ReturnType<typeof leader>} best @param {number} row @param {number} score @param {number} sum */
  const offer = (best, row, score, sum) => {
    if (score < best.score || (score === best.score && sum < best.sum)) Object.assign(best, { row, score, sum });
  };
  const losses = new Float64Array(spans.length);
  for (const row of rows) {
    if (!isCandidate(data, row)) continue;
    let [sum, worst] = [0, 0];
    for (let j = 0; j < spans.length; j++) {
      losses[j] = (data.costs[j][row] - spans[j][0]) / (spans[j][1] - spans[j][0] || 1);
      sum += losses[j];
      worst = Math.max(worst, weights[j] * losses[j]);
    }
    offer(pick, row, worst, sum);
    offer(knee, row, sum, sum);
    for (let j = 0; j < ends.length; j++) offer(ends[j], row, losses[j], sum);
  }
  return { pick: pick.row, knee: ends.every((end) => knee.sum < end.sum - 1e-9) ? knee.row : -1 };
}
