package dev.evobook.internal.support;

import java.math.BigDecimal;
import java.math.MathContext;

/** Arithmetic that gives the numbers that a person would type: 0.3, not 0.30000000000000004. */
public final class Decimals {
  /** The logarithm and its inverse together lose up to the last two of a double's digits. */
  private static final MathContext SOUND_DIGITS = new MathContext(14);

  private Decimals() {}

  public static double stepped(double lower, double step, double steps) {
    return !Double.isFinite(steps)
        ? steps
        : BigDecimal.valueOf(step)
            .multiply(new BigDecimal(steps))
            .add(BigDecimal.valueOf(lower))
            .doubleValue();
  }

  /** An inverse of the logarithm that gives a typed number back as it was. */
  public static double exp(double logarithm) {
    double value = StrictMath.exp(logarithm);
    return Double.isFinite(value) ? new BigDecimal(value, SOUND_DIGITS).doubleValue() : value;
  }
}
