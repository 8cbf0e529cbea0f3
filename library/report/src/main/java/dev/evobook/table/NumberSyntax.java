package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which people and programs spell numbers. */
final class NumberSyntax {
  /** Keeps the patterns away from long text, on which they would overflow the stack. */
  private static final int LONGEST_SPELLING = 100;

  private static final Set<String> MISSING =
      Set.of("nan", "-nan", "+nan", "na", "<na>", "n/a", "#n/a", "null");
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?(inf|infinity|∞)");
  private static final Pattern POINT = numberPattern("\\.", ",");
  private static final Pattern COMMA = numberPattern(",", "\\.");
  private static final Pattern NEGATED = Pattern.compile("\\((\\d[^()]*)\\)|(\\d.*)-");
  private static final Pattern STAMP =
      Pattern.compile(
          "(\\d{1,4}[-/.](\\d\\d?|\\p{L}{3})[-/.]\\d{1,4}|-?\\d+:\\d\\d)([ T:.,](?!.*\\s[-+]?\\d*\\.\\d).*)?");

  /** Fortran writes 1.5D+00, and drops the letter before an exponent of three digits. */
  private static final Pattern FORTRAN =
      Pattern.compile(
          "(?<=[\\d.,])[dDqQ](?=[-+]\\d+$)|(?<=[.,]\\d{0,40})[dD](?=\\d+$)"
              + "|(?<=\\.\\d{4,40})(?=[-+][1-3]\\d\\d$)");

  private NumberSyntax() {}

  private static Pattern numberPattern(String mark, String group) {
    String whole = "(\\d+|[1-9]\\d{0,2}([" + group + " '’]\\d{3})+)";
    return Pattern.compile(
        "[-+]?(" + whole + "(" + mark + "\\d*)?|" + mark + "\\d+)([eE][-+]?\\d+)?");
  }

  /** The kind of a text that is not empty and has no space around it. */
  static Kind kindOf(String text) {
    Kind plain = plainKind(text);
    if (plain != null) {
      return plain;
    }
    if (text.length() > LONGEST_SPELLING) {
      return Kind.WORD;
    }
    if (Character.isLetter(text.charAt(0)) && text.length() > "infinity".length()) {
      return Kind.WORD;
    }
    if (MISSING.contains(text.toLowerCase(Locale.ROOT))) {
      return Kind.MISSING;
    }
    if (STAMP.matcher(text).matches() && !COMMA.matcher(text).matches()) {
      return Kind.STAMP;
    }
    String usual = usualSpelling(text);
    boolean point = POINT.matcher(usual).matches();
    boolean comma = COMMA.matcher(usual).matches();
    if (point && comma) {
      return usual.contains(".") || usual.contains(",") ? Kind.EITHER : Kind.NUMBER;
    }
    if (point || comma) {
      return point ? Kind.POINT : Kind.COMMA;
    }
    return INFINITY.matcher(usual).matches() ? Kind.NUMBER : Kind.WORD;
  }

  /** Nearly every cell is a sign, digits, a mark and an exponent, and needs no pattern. */
  private static @Nullable Kind plainKind(String text) {
    int start = afterSign(text, 0);
    int mark = afterDigits(text, start);
    boolean marked = mark < text.length() && (text.charAt(mark) == '.' || text.charAt(mark) == ',');
    int end = marked ? afterDigits(text, mark + 1) : mark;
    if (end - start == (marked ? 1 : 0)) {
      return null;
    }
    if (end < text.length()) {
      int exponent = afterSign(text, end + 1);
      if (Character.toLowerCase(text.charAt(end)) != 'e'
          || exponent == text.length()
          || afterDigits(text, exponent) < text.length()) {
        return null;
      }
    }
    if (!marked) {
      return Kind.NUMBER;
    }
    boolean mayGroup = end - mark == 4 && mark > start && mark - start <= 3;
    if (mayGroup && text.charAt(start) != '0') {
      return Kind.EITHER;
    }
    return text.charAt(mark) == '.' ? Kind.POINT : Kind.COMMA;
  }

  private static int afterSign(String text, int at) {
    return at < text.length() && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }

  /** Not NFKC, which would read 10² as 102. */
  private static String usualSpelling(String text) {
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
    String usual = new String(chars);
    var negated = NEGATED.matcher(usual);
    if (negated.matches()) {
      usual = "-" + negated.group(negated.group(1) != null ? 1 : 2);
    }
    return FORTRAN.matcher(usual).replaceFirst("e");
  }

  /** The value of a text that is a number under this decimal mark. */
  static double parse(String text, char mark) {
    boolean plain = plainKind(text) != null;
    if (plain && text.indexOf(mark == '.' ? ',' : '.') < 0) {
      return Double.parseDouble(text.replace(',', '.'));
    }
    String usual = plain ? text : usualSpelling(text);
    if (INFINITY.matcher(usual).matches()) {
      return usual.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    var digits = new StringBuilder();
    for (int i = 0; i < usual.length(); i++) {
      char c = usual.charAt(i);
      if (c == mark) {
        digits.append('.');
      } else if (".,'’ ".indexOf(c) < 0) {
        digits.append(c);
      }
    }
    return Double.parseDouble(digits.toString());
  }
}
