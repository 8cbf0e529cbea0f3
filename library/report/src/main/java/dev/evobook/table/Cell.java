package dev.evobook.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A cell's text, and the number that it spells under each decimal mark (NaN where it spells none).
 */
record Cell(String text, double withPoint, double withComma) {
  static final Cell EMPTY = new Cell("", Double.NaN, Double.NaN);

  private static final Set<String> MISSING = Set.of("", "nan", "na", "n/a", "#n/a", "null");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(inf|infinity|∞)");
  private static final Pattern POINT = numberPattern("\\.", ",");
  private static final Pattern COMMA = numberPattern(",", "\\.");
  private static final Pattern NEGATED = Pattern.compile("\\((\\d[^()]*)\\)|(\\d.*)-");
  private static final Pattern OUTER_SPACE = Pattern.compile("^[\\h\\v]+|[\\h\\v]+$");

  private static Pattern numberPattern(String mark, String group) {
    String whole = "(\\d+|[1-9]\\d{0,2}([" + group + " '’]\\d{3})+)";
    return Pattern.compile(
        "[-+]?(" + whole + "(" + mark + "\\d*)?|" + mark + "\\d+)([eE][-+]?\\d+)?");
  }

  /** A cell that a workbook stores as a number, so that no decimal mark is in doubt. */
  static Cell ofNumber(double value) {
    return new Cell(NumberText.exact(value), value, value);
  }

  static Cell ofText(String raw) {
    String text = OUTER_SPACE.matcher(raw).replaceAll("");
    if (text.isEmpty()) {
      return EMPTY;
    }
    String plain = plainDigits(text);
    if (INFINITY.matcher(plain).matches()) {
      double infinity = plain.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
      return new Cell(text, infinity, infinity);
    }
    var negated = NEGATED.matcher(plain);
    if (negated.matches()) {
      plain = "-" + negated.group(negated.group(1) != null ? 1 : 2);
    }
    return new Cell(
        Normalizer.normalize(text, Normalizer.Form.NFC),
        POINT.matcher(plain).matches() ? parse(plain, '.') : Double.NaN,
        COMMA.matcher(plain).matches() ? parse(plain, ',') : Double.NaN);
  }

  /** Not NFKC, which would read 10² as 102. */
  private static String plainDigits(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c >= '！' && c <= '～') {
        chars[i] = (char) (c - '！' + '!');
      } else if (c == '−' || c == '–') {
        chars[i] = '-';
      } else if (Character.isSpaceChar(c)) {
        chars[i] = ' ';
      }
    }
    return new String(chars);
  }

  private static double parse(String number, char mark) {
    var digits = new StringBuilder();
    for (int i = 0; i < number.length(); i++) {
      char c = number.charAt(i);
      if (c == mark) {
        digits.append('.');
      } else if (".,'’ ".indexOf(c) < 0) {
        digits.append(c);
      }
    }
    return Double.parseDouble(digits.toString());
  }

  boolean isEmpty() {
    return text.isEmpty();
  }

  boolean isNumber() {
    return !Double.isNaN(withPoint) || !Double.isNaN(withComma);
  }

  boolean isMissing() {
    return MISSING.contains(text.toLowerCase(Locale.ROOT));
  }

  boolean isText() {
    return !isNumber() && !isMissing();
  }
}
