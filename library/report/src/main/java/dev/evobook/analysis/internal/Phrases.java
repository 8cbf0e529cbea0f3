package dev.evobook.analysis.internal;

import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers and lists as the findings write them. */
public final class Phrases {
  private static final int LONGEST_LIST = 12;

  private Phrases() {}

  /** Four significant digits. */
  static String number(double value) {
    return number(value, 4);
  }

  static String number(double value, int digits) {
    if (!Double.isFinite(value) || (value == Math.rint(value) && Math.abs(value) < 1e7)) {
      return Text.number(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    return size >= 1e-4 && size < 1e7
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded)
            .replaceFirst("e\\+?(-?)0*", "e$1");
  }

  /** A variable's value with its unit, or the name of its choice. */
  static String value(Variable variable, double value) {
    return variable.kind() == Variable.Kind.CHOICE
        ? variable.format(value)
        : (number(value) + " " + variable.unit()).strip();
  }

  static String percent(double share) {
    return share > 0 && share < 0.001
        ? "under 0.1%"
        : number(100 * share, share < 0.01 ? 1 : share < 0.995 ? 2 : 3) + "%";
  }

  /** An R², rounded down so that no fit looks perfect that is not. */
  public static String fit(double fit) {
    return fit > 0 ? String.format(Locale.ROOT, "%.3f", Math.floor(1000 * fit) / 1000) : "0";
  }

  /** An output's name in a sentence. */
  static String output(String name) {
    return name.equals("eval") ? "the fitness" : name;
  }

  /** As in "a, b and c". */
  public static String list(List<String> items) {
    if (items.size() > LONGEST_LIST) {
      return String.join(", ", items.subList(0, LONGEST_LIST - 1))
          + " and "
          + (items.size() - LONGEST_LIST + 1)
          + " more";
    }
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
