package dev.evobook.ranking;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Weights;

/**
 * The built-in rankers. Below, r is 0 for the worst of n solutions and n - 1 for the best. NaN is
 * the worst in either direction, and of equal fitnesses the earlier counts as better.
 *
 * <pre>{@code
 * Ranking.LINEAR.rank(new double[] {3, 1, 2}, Sense.MIN); // 0, 1, 0.5
 * }</pre>
 */
public enum Ranking implements Ranker {
  /** r / (n - 1), from 0 to 1. */
  LINEAR,
  /** r / (n - 1) - 0.5, from -0.5 to 0.5. */
  CENTERED,
  /** The utilities of natural evolution strategies (Wierstra et al., 2014), which sum to 0. */
  NES,
  /** The fitness less its mean, over its sample standard deviation; negated if lower is better. */
  NORMALIZED,
  /** The fitness itself; negated if lower is better. */
  RAW;

  /**
   * The ranker of that name, in any letter case.
   *
   * @throws IllegalArgumentException if there is none of that name
   */
  public static Ranking of(String name) {
    for (Ranking ranking : values()) {
      if (ranking.name().equalsIgnoreCase(name)) {
        return ranking;
      }
    }
    throw new IllegalArgumentException(
        "Unknown ranker \"" + name + "\": choose linear, centered, nes, normalized or raw.");
  }

  @Override
  public double[] rank(double[] fitnesses, Sense sense) {
    Matrix costs = Backend.host().column(fitnesses).mul(sense == Sense.MIN ? 1 : -1);
    return switch (this) {
      case LINEAR -> Weights.linear(costs.order(), 0).toDoubles();
      case CENTERED -> Weights.linear(costs.order(), -0.5).toDoubles();
      case NES -> Weights.nes(costs.order()).toDoubles();
      case NORMALIZED -> Weights.normalized(costs).toDoubles();
      case RAW -> Weights.raw(costs).toDoubles();
    };
  }
}
