package dev.evobook.internal.local;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;

/** Where a search of one point begins. */
public final class Starts {
  private Starts() {}

  /**
   * The given values, with a random one in the place of each NaN. A real one is drawn from the
   * middle half of its range, which is nearer than the ends to most places in it.
   */
  public static double[] completed(Domain domain, double[] given, Rng rng) {
    double[] x = domain.sample(1, rng.nextLong()).toDoubles();
    double[] lower = domain.initialLower();
    double[] upper = domain.initialUpper();
    for (int i = 0; i < x.length; i++) {
      x[i] = domain.kind(i) == Domain.Kind.REAL ? x[i] / 2 + lower[i] / 4 + upper[i] / 4 : x[i];
    }
    Arrays.setAll(x, i -> Double.isNaN(given[i]) ? x[i] : given[i]);
    return x;
  }

  /** How far each variable ranges. Without bounds, the size of its start tells that best. */
  public static double[] widths(Domain domain, double[] given) {
    double[] range = domain.initialRange();
    Arrays.setAll(
        range,
        i ->
            followsStart(domain, given, i)
                ? 2 * Math.abs(given[i])
                : range[i] > 0 ? Math.min(range[i], 1e100) : 1);
    return range;
  }

  /** A random point within the initial bounds, or around the start where there are none. */
  public static double[] anywhere(Domain domain, double[] given, Rng rng) {
    double[] x = domain.sample(1, rng.nextLong()).toDoubles();
    Arrays.setAll(x, i -> followsStart(domain, given, i) ? 2 * given[i] * rng.nextDouble() : x[i]);
    return domain.repair(domain.backend().row(x)).toDoubles();
  }

  private static boolean followsStart(Domain domain, double[] given, int i) {
    return !domain.hasScale(i) && Math.abs(given[i]) > 0;
  }

  /** The values of the best of some solutions. */
  public static double[] best(EvaluatedRows solutions) {
    return solutions.take(solutions.best(0)).values().toDoubles();
  }
}
