package dev.evobook.internal.matrix;

import java.util.Arrays;

/** {@link Crowding} in loops, for costs given as one array for each objective. */
final class HostCrowding {
  private HostCrowding() {}

  static double[] distances(double[][] costs, int[] fronts) {
    int[] rows = Sorting.order(costs);
    double[] distances = new double[fronts.length];
    rows = withoutTwins(byFront(fronts, rows), fronts, costs, distances);
    for (int objective = 0; objective < costs.length; objective++) {
      if (objective > 0) {
        rows = resorted(rows, fronts, costs[objective]);
      }
      for (int from = 0, to = 1; to <= rows.length; to++) {
        if (to == rows.length || fronts[rows[to]] != fronts[rows[from]]) {
          if (!failed(costs, rows[from])) {
            addGaps(costs[objective], rows, from, to - 1, distances);
          }
          from = to;
        }
      }
    }
    return distances;
  }

  /** With two objectives, the second falls along a front, so turning each front round will do. */
  private static int[] resorted(int[] rows, int[] fronts, double[] cost) {
    int[] turned = new int[rows.length];
    for (int from = 0, to = 1; to <= rows.length; to++) {
      if (to == rows.length || fronts[rows[to]] != fronts[rows[from]]) {
        for (int i = from; i < to; i++) {
          turned[i] = rows[from + to - 1 - i];
        }
        from = to;
      } else if (!(cost[rows[to]] < cost[rows[to - 1]])) {
        return byFront(fronts, Sorting.sort(rows, cost));
      }
    }
    return turned;
  }

  /** A stable counting sort of the rows by their front. */
  private static int[] byFront(int[] fronts, int[] rows) {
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
        distances[row] = Crowding.TWIN;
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

  private static boolean failed(double[][] costs, int row) {
    boolean failed = false;
    for (double[] cost : costs) {
      failed |= Double.isNaN(cost[row]);
    }
    return failed;
  }
}
