package dev.evobook.internal.array;

/** Non-dominated sorting of costs (lower is better), given as one array for each objective. */
final class HostPareto {
  private HostPareto() {}

  /**
   * See {@link Backend#fronts}.
   *
   * <p>This is the efficient non-dominated sort with binary search (Zhang, Tian, Cheng and Jin,
   * 2015). With two objectives only a front's last member can dominate, which makes it O(n log n).
   */
  static int[] fronts(double[][] costs) {
    int[] order = Sorting.lexicographic(costs);
    int[] fronts = new int[order.length];
    int[] lastOfFront = new int[order.length];
    int[] previous = new int[order.length];
    int count = 0;
    for (int row : order) {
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

  private static boolean frontDominates(double[][] costs, int last, int[] previous, int row) {
    for (int member = last; member >= 0; member = costs.length > 2 ? previous[member] : -1) {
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
