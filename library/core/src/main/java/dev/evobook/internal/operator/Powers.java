package dev.evobook.internal.operator;

import java.util.Arrays;

/**
 * Powers of fractions by tables and short series (Tang, 1989 and 1990), to about 14 digits. The
 * JDK's are more exact and slower, and a random spread needs no such care.
 */
final class Powers {
  private static final int BITS = 7;
  private static final int STEPS = 1 << BITS;
  private static final double LN_2 = Math.log(2);
  private static final long ONE = Double.doubleToRawLongBits(1);
  private static final long MANTISSA = (1L << 52) - 1;

  /** A sum with this has its whole part in its lowest bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double[] INVERSES = new double[STEPS];
  private static final double[] LOGS = new double[STEPS];
  private static final double[] ROOTS_OF_TWO = new double[STEPS];

  static {
    Arrays.setAll(INVERSES, i -> 1 / (1 + (i + 0.5) / STEPS));
    Arrays.setAll(LOGS, i -> -StrictMath.log(INVERSES[i]));
    Arrays.setAll(ROOTS_OF_TWO, i -> StrictMath.pow(2, (double) i / STEPS));
  }

  private Powers() {}

  /** For a positive number that is not subnormal. */
  static double log(double x) {
    long bits = Double.doubleToRawLongBits(x);
    int step = (int) (bits >>> (52 - BITS)) & (STEPS - 1);
    double r = Double.longBitsToDouble(ONE | (bits & MANTISSA)) * INVERSES[step] - 1;
    double square = r * r;
    double series = r + square * (r * (1.0 / 3) - 0.5 + square * (r * 0.2 - 0.25));
    return ((int) (bits >>> 52) - 1023) * LN_2 + LOGS[step] + series;
  }

  /** For a number between -700 and 700. */
  static double exp(double x) {
    double shifted = x * (STEPS / LN_2) + ROUNDER;
    long steps = Double.doubleToRawLongBits(shifted);
    double r = x - (shifted - ROUNDER) * (LN_2 / STEPS);
    double square = r * r;
    double series = 1 + r + square * (0.5 + r * (1.0 / 6) + square * (1.0 / 24));
    double twos = Double.longBitsToDouble(ONE + (steps >> BITS << 52));
    return ROOTS_OF_TWO[(int) steps & (STEPS - 1)] * twos * series;
  }
}
