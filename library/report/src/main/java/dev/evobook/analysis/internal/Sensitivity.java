package dev.evobook.analysis.internal;

import dev.evobook.internal.model.SpaceFilling;
import dev.evobook.internal.support.Interrupts;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * Sobol's indices of a model: the share of the variance that a variable causes alone (main), and
 * with all its interactions (total). The estimators are (b) and (f) of Saltelli and others (2010).
 */
public final class Sensitivity {
  /** Independent estimates, whose scatter gives the error of the integration. */
  private static final int REPEATS = 8;

  /** About how many covariances may be worked out. */
  private static final double WORK = 3e7;

  /** A share of the variance, with its interval. */
  public record Share(double value, double low, double high) {
    static final Share NONE = new Share(0, 0, 0);
  }

  /** What one variable does. */
  public record Effect(int variable, Share main, Share total) {}

  private Sensitivity() {}

  /** The effects of the variables that vary in the model's scope, the greatest first. */
  static List<Effect> of(Emulator model) {
    int[] varying = model.scope().varying();
    if (model.isConstant() || model.deviation() == 0) {
      return Arrays.stream(varying).mapToObj(i -> new Effect(i, Share.NONE, Share.NONE)).toList();
    }
    double affordable = WORK / REPEATS / (varying.length + 2) / model.size();
    int draws = Integer.highestOneBit((int) Math.max(32, Math.min(512, affordable)));
    double[][] main = new double[varying.length][REPEATS];
    double[][] total = new double[varying.length][REPEATS];
    double[] variance = new double[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      double[][] outputs = outputs(model, varying.length, draws, repeat);
      double mean = Arrays.stream(outputs).mapToDouble(row -> (row[0] + row[1]) / 2 / draws).sum();
      for (double[] row : outputs) {
        Arrays.setAll(row, k -> (row[k] - mean) / model.deviation());
        variance[repeat] += (row[0] * row[0] + row[1] * row[1]) / 2;
        for (int k = 0; k < varying.length; k++) {
          double change = row[k + 2] - row[0];
          main[k][repeat] += row[1] * change;
          total[k][repeat] += change * change / 2;
        }
      }
    }
    return IntStream.range(0, varying.length)
        .mapToObj(
            k -> {
              Share all = share(total[k], variance, 1, model);
              return new Effect(varying[k], share(main[k], variance, all.value, model), all);
            })
        .sorted(Comparator.comparingDouble(effect -> -effect.total.value))
        .toList();
  }

  /** For each draw: the output at A, at B, and at A with each variable in turn taken from B. */
  private static double[][] outputs(Emulator model, int length, int draws, int seed) {
    return Arrays.stream(SpaceFilling.sobol(2 * length, 0, draws, seed))
        .map(
            both -> {
              Interrupts.check();
              double[] row = new double[length + 2];
              for (int k = 0; k < row.length; k++) {
                double[] uniform =
                    Arrays.copyOfRange(both, k == 1 ? length : 0, k == 1 ? 2 * length : length);
                if (k >= 2) {
                  uniform[k - 2] = both[length + k - 2];
                }
                row[k] = model.at(model.scope().draw(uniform));
              }
              return row;
            })
        .toArray(double[][]::new);
  }

  /**
   * The interval has three parts: the error of the integration; the variance that the model leaves
   * unexplained, of which this variable may cause none or all; and the error in what it explains,
   * which shrinks with the number of points as in a regression.
   */
  private static Share share(double[] parts, double[] variances, double most, Emulator model) {
    double ratio = StatUtils.sum(parts) / StatUtils.sum(variances);
    double[] misses =
        IntStream.range(0, REPEATS).mapToDouble(r -> parts[r] - ratio * variances[r]).toArray();
    double integration =
        Math.sqrt(StatUtils.variance(misses) / REPEATS) / StatUtils.mean(variances);
    double value = Math.max(0, Math.min(most, ratio));
    double doubt = model.doubt();
    double terms = model.scope().varying().length;
    double learning =
        2 * Math.sqrt(value * (1 - value) * doubt * Math.min(1, terms / model.effectivePoints()));
    double reach = 2.4 * Math.hypot(integration, learning);
    return new Share(
        value,
        Math.max(0, value * (1 - doubt) - reach),
        Math.min(1, value * (1 - doubt) + doubt + reach));
  }
}
