package dev.evobook.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.stat.inference.MannWhitneyUTest;

/** The statistics of a study, on samples that may hold infinities. */
final class Statistics {
  private static final int SMALL_SAMPLE = 8;

  private Statistics() {}

  /** Linear interpolation between order statistics (type 7), where an infinity stays one. */
  static double quantile(double[] sample, double level) {
    if (sample.length == 0) {
      return Double.NaN;
    }
    double[] sorted = DoubleStream.of(sample).sorted().toArray();
    double position = level * (sorted.length - 1);
    double below = sorted[(int) Math.floor(position)];
    double above = sorted[(int) Math.ceil(position)];
    if (Double.isInfinite(below) || Double.isInfinite(above)) {
      return Double.isInfinite(above) ? above : below;
    }
    return below + (position - Math.floor(position)) * (above - below);
  }

  /**
   * The two-sided p-value of the Wilcoxon rank-sum test: exact for a small sample with no ties, and
   * otherwise the normal approximation, corrected for ties and continuity.
   */
  static double rankSum(double[] a, double[] b) {
    if (a.length == 0 || b.length == 0) {
      return Double.NaN;
    }
    double[] levels =
        DoubleStream.concat(DoubleStream.of(a), DoubleStream.of(b))
            .map(value -> value + 0.0)
            .sorted()
            .distinct()
            .toArray();
    if (levels.length == 1) {
      return 1;
    }
    var test = new MannWhitneyUTest();
    double[] first = places(a, levels);
    double[] second = places(b, levels);
    int fewer = Math.min(a.length, b.length);
    if (levels.length < a.length + b.length || fewer > SMALL_SAMPLE) {
      return Math.min(1, test.mannWhitneyUTest(first, second, false));
    }
    return exact((int) test.mannWhitneyU(first, second), fewer, Math.max(a.length, b.length));
  }

  /**
   * Hipparchus's own exact test is wrong when U equals its mean. The number of orders that give
   * each U is a coefficient of the product over i from 1 to m of (1 - q^(n + i)) / (1 - q^i).
   */
  private static double exact(int u, int m, int n) {
    double[] orders = new double[Math.min(u, m * n - u) + 1];
    orders[0] = 1;
    double all = 1;
    for (int i = 1; i <= m; i++) {
      for (int k = orders.length - 1; k >= n + i; k--) {
        orders[k] -= orders[k - n - i];
      }
      for (int k = i; k < orders.length; k++) {
        orders[k] += orders[k - i];
      }
      all = all * (n + i) / i;
    }
    return Math.min(1, 2 * DoubleStream.of(orders).sum() / all);
  }

  /** Adding 0.0 makes the two zeros one. */
  private static double[] places(double[] sample, double[] levels) {
    return DoubleStream.of(sample).map(value -> Arrays.binarySearch(levels, value + 0.0)).toArray();
  }

  /** Holm's step-down correction. NaN is no test, and stays NaN. */
  static double[] holm(double[] pValues) {
    var ascending =
        IntStream.range(0, pValues.length)
            .filter(i -> !Double.isNaN(pValues[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> pValues[i]))
            .toList();
    double[] corrected = pValues.clone();
    double highest = 0;
    int remaining = ascending.size();
    for (int i : ascending) {
      highest = Math.max(highest, Math.min(1, remaining-- * pValues[i]));
      corrected[i] = highest;
    }
    return corrected;
  }
}
