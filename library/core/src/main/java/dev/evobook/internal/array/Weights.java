package dev.evobook.internal.array;

import java.util.Arrays;

/**
 * The formulas behind the rankers. An order lists indices from best to worst; a low cost is good.
 */
public final class Weights {
  /** A search asks for the same size at every step, and logarithms are slow. */
  private static volatile double[] lastUtilities = {};

  private Weights() {}

  public static double[] linear(int[] order, double offset) {
    int n = order.length;
    double[] weights = new double[n];
    for (int place = 0; place < n; place++) {
      weights[order[place]] = (n == 1 ? 0.5 : (n - 1.0 - place) / (n - 1)) + offset;
    }
    return weights;
  }

  public static double[] nes(int[] order) {
    double[] utilities = utilities(order.length);
    double[] weights = new double[order.length];
    for (int place = 0; place < order.length; place++) {
      weights[order[place]] = utilities[place];
    }
    return weights;
  }

  /** Negated costs, with NaN and infinities moved to the nearest finite extreme. */
  public static double[] raw(double[] costs) {
    var finite = Arrays.stream(costs).filter(Double::isFinite).summaryStatistics();
    if (finite.getCount() == 0) {
      return new double[costs.length];
    }
    return Arrays.stream(costs)
        .map(
            cost ->
                Double.isNaN(cost)
                    ? -finite.getMax()
                    : -Math.max(finite.getMin(), Math.min(finite.getMax(), cost)))
        .toArray();
  }

  public static double[] normalized(double[] costs) {
    double[] raw = raw(costs);
    var range = Arrays.stream(raw).summaryStatistics();
    if (raw.length < 2 || range.getMin() == range.getMax()) {
      return new double[raw.length];
    }
    // Scaling by a power of two is exact, and keeps the squares from overflow and underflow.
    int exponent = Math.getExponent(Math.max(-range.getMin(), range.getMax()));
    double[] scaled = Arrays.stream(raw).map(value -> Math.scalb(value, -exponent)).toArray();
    double mean = Arrays.stream(scaled).sum() / raw.length;
    double squares = Arrays.stream(scaled).map(value -> (value - mean) * (value - mean)).sum();
    double deviation = Math.sqrt(squares / (raw.length - 1));
    return Arrays.stream(scaled).map(value -> (value - mean) / deviation).toArray();
  }

  private static double[] utilities(int n) {
    double[] known = lastUtilities;
    if (known.length == n) {
      return known;
    }
    double[] logs = new double[n];
    Arrays.setAll(logs, place -> Math.max(0, Math.log(n / 2.0 + 1) - Math.log(place + 1.0)));
    double sum = Arrays.stream(logs).sum();
    double[] utilities = Arrays.stream(logs).map(log -> log / sum - 1.0 / n).toArray();
    lastUtilities = utilities;
    return utilities;
  }
}
