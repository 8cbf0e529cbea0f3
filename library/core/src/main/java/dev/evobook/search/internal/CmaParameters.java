package dev.evobook.search.internal;

import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;
import java.util.Arrays;

/**
 * The weights and learning rates of CMA, after Akimoto and Hansen, "Diagonal Acceleration for
 * Covariance Matrix Adaptation Evolution Strategies" (2020). Weights are columns from best to
 * worst.
 */
final class CmaParameters {
  /** The positive weights, which sum to 1, and then zeros. */
  final Matrix parentWeights;

  /** The effective number of parents, mu_w. */
  final double parents;

  /** The step size's path rate c_sigma and damping d_sigma. */
  final double stepRate;

  final double stepDamping;

  final Rates full;
  final Rates diagonal;

  /**
   * How one part of the covariance learns: c_1, c_mu, c_c, and what the negative weights sum to.
   */
  record Rates(double rankOne, double rankMu, double path, double negativeTotal) {}

  private final Matrix negativeWeights;

  /** The utilities fall from best to worst, and have both signs. */
  CmaParameters(int length, Matrix utilities) {
    parentWeights = shares(utilities, 1);
    negativeWeights = shares(utilities, -1);
    parents = effectiveCount(parentWeights);
    // The paper has 5 for the 3; the shorter memory saves about 2% of the evaluations.
    stepRate = (parents + 2) / (length + parents + 3);
    stepDamping = 1 + stepRate + 2 * Math.max(0, Math.sqrt((parents - 1) / (length + 1)) - 1);
    diagonal = rates(length, length);
    Rates free = rates(length, length * (length + 1.0) / 2);
    // No step may take away all the variance of a direction (alpha_posdef in Hansen's tutorial).
    double safe = (1 - free.rankOne - free.rankMu) / (length * free.rankMu);
    full =
        new Rates(
            free.rankOne, free.rankMu, free.path, Math.min(free.negativeTotal, Math.max(0, safe)));
  }

  /** With the usual utilities, ln((popsize + 1) / 2) - ln(place). */
  static CmaParameters usual(int length, int popsize) {
    double[] utilities = new double[popsize];
    Arrays.setAll(utilities, place -> Math.log((popsize + 1) / 2.0 / (place + 1)));
    return new CmaParameters(length, Backend.host().column(utilities));
  }

  /** The weights of the rank-mu update, with its learning rate. */
  Matrix weights(Rates rates) {
    return parentWeights.sub(negativeWeights.mul(rates.negativeTotal)).mul(rates.rankMu);
  }

  private Rates rates(int length, double freedom) {
    double popsize = parentWeights.rows();
    double rankOne = 1 / (2 * (freedom / length + 1) * Math.pow(length + 1, 0.75) + parents / 2);
    double rankMu =
        Math.min(
            1 - rankOne, rankOne * (parents + 1 / parents - 2 + popsize / (2 * (popsize + 5))));
    return new Rates(
        rankOne,
        rankMu,
        Math.sqrt(parents * rankOne) / 2,
        1 + Math.min(rankOne / rankMu, 2 * effectiveCount(negativeWeights) / (parents + 2)));
  }

  private static Matrix shares(Matrix utilities, int sign) {
    Matrix parts = utilities.mul(sign).max(0);
    return parts.div(parts.sum());
  }

  private static double effectiveCount(Matrix shares) {
    return 1 / shares.square().sum();
  }
}
