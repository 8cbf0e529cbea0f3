package dev.evobook.table;

import java.util.regex.Pattern;

/** The leading apostrophe that keeps a spreadsheet from running text as a formula. */
final class FormulaGuard {
  private static final Pattern RISKY = Pattern.compile("'*\\s*[=+\\-@\\t\\r]");

  private FormulaGuard() {}

  static String add(String text) {
    return RISKY.matcher(text).lookingAt() ? "'" + text : text;
  }

  static String remove(String text) {
    return text.startsWith("'") && RISKY.matcher(text).lookingAt() ? text.substring(1) : text;
  }
}
