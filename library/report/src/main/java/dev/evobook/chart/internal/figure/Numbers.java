package dev.evobook.chart.internal.figure;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers as short text, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** The value to so many significant digits, with an exponent if it is very large or small. */
  public static String brief(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = exponent(rounded);
    return exponent < -3 || exponent > 5
        ? rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent
        : rounded.toPlainString();
  }

  /** The power of ten of the leading digit; 0 for zero. */
  public static int exponent(BigDecimal value) {
    return value.signum() == 0 ? 0 : value.precision() - value.scale() - 1;
  }
}
