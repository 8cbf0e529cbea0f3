package dev.evobook.study;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.special.Gamma;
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

  /** Vargha and Delaney's A12: how often a value of one sample is lower. A tie counts half. */
  static double lowerShare(double[] sample, double[] other) {
    return DoubleStream.of(sample)
        .map(value -> 1 - (rank(value, other) - 0.5) / other.length)
        .average()
        .orElse(Double.NaN);
  }

  /** From 1 for the lowest. Ties share the mean of their places. */
  static double[] ranks(double[] values) {
    return DoubleStream.of(values).map(value -> rank(value, values)).toArray();
  }

  private static double rank(double value, double[] among) {
    return 0.5 + DoubleStream.of(among).map(v -> v < value ? 1 : v == value ? 0.5 : 0).sum();
  }

  static double mean(double[][] rows, int column) {
    return Arrays.stream(rows).mapToDouble(row -> row[column]).average().orElse(Double.NaN);
  }

  /** The p-value of Friedman's test on rows of ranks, in Conover's form, which allows for ties. */
  static double friedman(double[][] ranks) {
    int k = ranks.length == 0 ? 0 : ranks[0].length;
    if (k < 2) {
      return Double.NaN;
    }
    double middle = (k + 1) / 2.0;
    double between =
        IntStream.range(0, k)
            .mapToDouble(column -> Math.pow(ranks.length * (mean(ranks, column) - middle), 2))
            .sum();
    double total =
        Arrays.stream(ranks)
            .flatMapToDouble(Arrays::stream)
            .map(r -> Math.pow(r - middle, 2))
            .sum();
    return total == 0 ? 1 : Gamma.regularizedGammaQ((k - 1) / 2.0, (k - 1) * between / total / 2);
  }

  /** Nemenyi's critical difference between the mean ranks of k searchers, at the 5% level. */
  static double nemenyi(int k, int problems) {
    if (k < 2 || problems == 0) {
      return Double.NaN;
    }
    double range = new BrentSolver(1e-10).solve(200, q -> rangeBelow(q, k) - 0.95, 1, 20);
    return range * Math.sqrt(k * (k + 1.0) / (12.0 * problems));
  }

  /** The chance that k normal numbers lie within q of each other. */
  private static double rangeBelow(double q, int k) {
    var normal = new NormalDistribution();
    double step = 0.05; // the trapezoid rule is exact to rounding on so smooth a bell
    return IntStream.rangeClosed(-180, 180)
        .mapToDouble(i -> i * step)
        .map(z -> k * normal.density(z) * Math.pow(normal.probability(z, z + q), k - 1) * step)
        .sum();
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
