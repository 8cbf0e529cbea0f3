package dev.evobook.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** Numbers as text, the same in every locale. */
final class NumberText {
  private static final int FEWEST_DIGITS = 4;
  private static final int MOST_DIGITS = 8;

  private NumberText() {}

  /** Text that reads back as the same double; empty for NaN. */
  static String exact(double value) {
    if (Double.isNaN(value)) {
      return "";
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
    return whole && Double.compare(value, -0.0) != 0
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** A finite number for people to read, such as 0.01234 or 1.234e-8. */
  static String rounded(double value, int digits) {
    double size = Math.abs(value);
    if (size < 1e7 && (value == Math.rint(value) || size >= Math.pow(10, digits))) {
      return Long.toString(Math.round(value));
    }
    BigDecimal number = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    return exponent >= -3 && exponent < 7
        ? number.toPlainString()
        : number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** The fewest significant digits that tell a column's numbers apart, as far as eight can. */
  static int digitsFor(double[] column) {
    long distinct = distinctTexts(column, MOST_DIGITS);
    int digits = FEWEST_DIGITS;
    while (distinctTexts(column, digits) < distinct) {
      digits++;
    }
    return digits;
  }

  private static long distinctTexts(double[] column, int digits) {
    return Arrays.stream(column)
        .filter(Double::isFinite)
        .mapToObj(value -> rounded(value, digits))
        .distinct()
        .count();
  }
}
