package dev.evobook.internal.matrix;

import dev.evobook.internal.support.Interrupts;
import java.util.Arrays;

/** Non-dominated sorting of costs (lower is better), given as one array for each objective. */
final class HostPareto {
  private static final int ROWS_BETWEEN_CHECKS = 512;

  private HostPareto() {}

  /**
   * See {@link Backend#fronts}.
   *
   * <p>This is the efficient non-dominated sort with binary search (Zhang, Tian, Cheng and Jin,
   * 2015).
   */
  static int[] fronts(double[][] costs) {
    int[] order = Sorting.order(costs);
    if (costs.length == 2) {
      return frontsOfTwo(costs[0], costs[1], order);
    }
    int[] fronts = new int[order.length];
    int[] lastOfFront = new int[order.length];
    int[] previous = new int[order.length];
    int count = 0;
    int sorted = 0;
    for (int row : order) {
      if (++sorted % ROWS_BETWEEN_CHECKS == 0) {
        Interrupts.check();
      }
      int low = 0;
      int high = count;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (frontDominates(costs, lastOfFront[middle], previous, row)) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      previous[row] = low == count ? -1 : lastOfFront[low];
      lastOfFront[low] = row;
      fronts[row] = low;
      count = Math.max(count, low + 1);
    }
    return fronts;
  }

  /** With two objectives only a front's last member can dominate, which makes it O(n log n). */
  private static int[] frontsOfTwo(double[] first, double[] second, int[] order) {
    int[] fronts = new int[order.length];
    // The second cost of each front's last member; they rise from front to front.
    long[] lasts = new long[2 * order.length + 1];
    Arrays.fill(lasts, Long.MAX_VALUE);
    int count = 0;
    for (int i = 0; i < order.length; i++) {
      int row = order[i];
      if (i > 0 && second[row] == second[order[i - 1]] && first[row] == first[order[i - 1]]) {
        fronts[row] = fronts[order[i - 1]];
        continue;
      }
      long cost = Sorting.sortable(second[row]);
      int front = 0;
      for (int step = Integer.highestOneBit(count); step > 0; step >>= 1) {
        // In this form the JIT makes a conditional move, with no branch for chance to decide.
        int further = front + step;
        front = lasts[further - 1] <= cost ? further : front;
      }
      lasts[front] = cost;
      fronts[row] = front;
      count = Math.max(count, front + 1);
    }
    return fronts;
  }

  private static boolean frontDominates(double[][] costs, int last, int[] previous, int row) {
    for (int member = last; member >= 0; member = previous[member]) {
      if (dominates(costs, member, row)) {
        return true;
      }
    }
    return false;
  }

  private static boolean dominates(double[][] costs, int a, int b) {
    boolean better = false;
    for (double[] cost : costs) {
      if (cost[a] > cost[b]) {
        return false;
      }
      better |= cost[a] < cost[b];
    }
    return better;
  }
}
