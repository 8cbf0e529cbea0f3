package dev.evobook.search.population;

import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.store.Scored;
import java.util.Arrays;

/** NSGA-II's measure of how much room a solution has in its front. */
final class Crowding {
  /** The distance of a solution whose objectives another in its front has too: below all others. */
  static final double TWIN = -1;

  private Crowding() {}

  /** The rows by rising front, and within a front by falling distance. */
  static int[] order(Scored pool) {
    double[] keys = distances(pool);
    for (int row = 0; row < keys.length; row++) {
      keys[row] = -keys[row];
    }
    return byFront(pool.fronts(), Sorting.order(keys));
  }

  /**
   * The sum over the objectives of the gap between a row's two neighbours, as a share of the
   * front's extent; infinite at the ends. An objective that is constant in a front does not count.
   */
  static double[] distances(Scored pool) {
    int[] fronts = pool.fronts();
    double[][] costs = new double[pool.schema().objectives()][];
    Arrays.setAll(costs, pool::costs);
    int[] rows = Sorting.lexicographic(costs, Sorting.range(pool.size()));
    double[] distances = new double[pool.size()];
    rows = withoutTwins(byFront(fronts, rows), fronts, costs, distances);
    for (int objective = 0; objective < costs.length; objective++) {
      if (objective > 0) {
        rows = byFront(fronts, Sorting.order(costs[objective], rows));
      }
      for (int from = 0, to = 1; to <= rows.length; to++) {
        if (to == rows.length || fronts[rows[to]] != fronts[rows[from]]) {
          if (!pool.failed(rows[from])) {
            addGaps(costs[objective], rows, from, to - 1, distances);
          }
          from = to;
        }
      }
    }
    return distances;
  }

  /** A stable counting sort of the rows by their front. */
  static int[] byFront(int[] fronts, int[] rows) {
    int[] starts = new int[fronts.length + 1];
    for (int row : rows) {
      starts[fronts[row] + 1]++;
    }
    for (int front = 1; front < starts.length; front++) {
      starts[front] += starts[front - 1];
    }
    int[] sorted = new int[rows.length];
    for (int row : rows) {
      sorted[starts[fronts[row]]++] = row;
    }
    return sorted;
  }

  private static int[] withoutTwins(
      int[] sorted, int[] fronts, double[][] costs, double[] distances) {
    int count = 0;
    for (int row : sorted) {
      boolean twin = count > 0 && fronts[row] == fronts[sorted[count - 1]];
      for (int objective = 0; twin && objective < costs.length; objective++) {
        twin = costs[objective][row] == costs[objective][sorted[count - 1]];
      }
      if (twin) {
        distances[row] = TWIN;
      } else {
        sorted[count++] = row;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** Infinite costs count as the nearest finite one. Halving keeps differences from overflowing. */
  private static void addGaps(double[] cost, int[] rows, int first, int last, double[] distances) {
    if (cost[rows[first]] == cost[rows[last]]) {
      return;
    }
    distances[rows[first]] = Double.POSITIVE_INFINITY;
    distances[rows[last]] = Double.POSITIVE_INFINITY;
    int low = first;
    int high = last;
    while (low < high && Double.isInfinite(cost[rows[low]])) {
      low++;
    }
    while (low < high && Double.isInfinite(cost[rows[high]])) {
      high--;
    }
    double extent = cost[rows[high]] / 2 - cost[rows[low]] / 2;
    for (int i = low; i <= high && extent > 0; i++) {
      distances[rows[i]] +=
          (cost[rows[Math.min(i + 1, high)]] / 2 - cost[rows[Math.max(i - 1, low)]] / 2) / extent;
    }
  }
}
