package dev.evobook.internal.bayesian;

import org.hipparchus.special.Erf;

/**
 * Logarithms of a standard normal's integrals, exact far into the tail, where the integrals
 * themselves are 0 in floating point and give a search no slope (Ament and others, 2023).
 */
final class NormalTail {
  private static final double TAIL = -3;
  private static final double LOG_ROOT_TWO_PI = StrictMath.log(2 * Math.PI) / 2;

  private NormalTail() {}

  /** log P(Z ≤ z). */
  static double logBelow(double z) {
    return z > TAIL ? StrictMath.log(below(z)) : logDensity(z) - StrictMath.log(fraction(-z) - z);
  }

  /** log P(low ≤ Z ≤ high). */
  static double logBetween(double low, double high) {
    if (low + high > 0) {
      return logBetween(-high, -low);
    }
    double upper = logBelow(high);
    return low == Double.NEGATIVE_INFINITY
        ? upper
        : upper + StrictMath.log(Math.max(1e-300, -StrictMath.expm1(logBelow(low) - upper)));
  }

  /** log E max(0, z - Z). */
  static double logImprovement(double z) {
    if (z > TAIL) {
      return StrictMath.log(StrictMath.exp(logDensity(z)) + z * below(z));
    }
    double rest = fraction(-z);
    return logDensity(z) + StrictMath.log(rest / (rest - z));
  }

  private static double below(double z) {
    return z > 9 ? 1 : Erf.erfc(-z / Math.sqrt(2)) / 2;
  }

  private static double logDensity(double z) {
    return -z * z / 2 - LOG_ROOT_TWO_PI;
  }

  /** 1 / (x + 2 / (x + 3 / ...)); by Laplace, Mills's ratio is 1 / (x + this). */
  private static double fraction(double x) {
    double rest = 0;
    for (int k = 40; k >= 1; k--) {
      rest = k / (x + rest);
    }
    return rest;
  }
}
