package dev.evobook.chart.internal.paint;

import java.util.Arrays;

/** Quartiles, and whiskers to the furthest values within 1.5 times the box's height of it. */
record BoxStatistics(
    double lowerWhisker,
    double lowerQuartile,
    double median,
    double upperQuartile,
    double upperWhisker) {

  static BoxStatistics of(double[] sample) {
    double[] sorted = Arrays.stream(sample).sorted().toArray();
    double lower = quantile(sorted, 0.25);
    double upper = quantile(sorted, 0.75);
    double reach = 1.5 * (upper - lower);
    return new BoxStatistics(
        Arrays.stream(sorted).filter(v -> v >= lower - reach).reduce(lower, Math::min),
        lower,
        quantile(sorted, 0.5),
        upper,
        Arrays.stream(sorted).filter(v -> v <= upper + reach).reduce(upper, Math::max));
  }

  private static double quantile(double[] sorted, double share) {
    double at = share * (sorted.length - 1);
    double weight = at - Math.floor(at);
    return (1 - weight) * sorted[(int) at] + weight * sorted[(int) Math.ceil(at)];
  }
}
