package dev.evobook.table;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * Writes one column's numbers for LaTeX, each followed by the blank that puts their decimal points
 * in line when they are set flush right.
 */
final class DecimalAlignment implements UnaryOperator<String> {
  private static final Pattern TAIL = Pattern.compile("(\\.\\d+)?(?:e(-?)(\\d+))?$");

  private final Tail longest;

  /** The lengths of what follows the whole part. The point counts with the fraction. */
  private record Tail(int fraction, int minus, int exponent) {
    static Tail of(String number) {
      var tail = TAIL.matcher(number).results().findFirst().orElseThrow();
      return new Tail(
          tail.end(1) - tail.start(1), tail.end(2) - tail.start(2), tail.end(3) - tail.start(3));
    }
  }

  DecimalAlignment(List<String> column) {
    List<Tail> tails = column.stream().map(Tail::of).toList();
    longest =
        new Tail(
            most(tails, Tail::fraction), most(tails, Tail::minus), most(tails, Tail::exponent));
  }

  @Override
  public String apply(String number) {
    String written = number.replace("∞", "\\infty").replaceFirst("e(.*)", "\\\\times10^{$1}");
    // Brackets and tallies are of another kind than their neighbours, and stay flush right.
    String blank = number.matches(".*[(/].*") ? "" : blank(Tail.of(number));
    return "$" + written + (blank.isEmpty() ? "" : "\\phantom{" + blank + "}") + "$";
  }

  private String blank(Tail own) {
    String digits = "0".repeat(longest.fraction - own.fraction);
    String fraction = own.fraction == 0 ? digits.replaceFirst("0", ".") : digits;
    String power =
        "-".repeat(longest.minus - own.minus) + "0".repeat(longest.exponent - own.exponent);
    return power.isEmpty()
        ? fraction
        : fraction + (own.exponent == 0 ? "{}\\times10^{" : "{}^{") + power + "}";
  }

  private static int most(List<Tail> tails, ToIntFunction<Tail> part) {
    return tails.stream().mapToInt(part).max().orElse(0);
  }
}
