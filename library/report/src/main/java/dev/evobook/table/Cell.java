package dev.evobook.table;

import java.text.Normalizer;

/** A cell's text, and what kind of thing it spells. */
record Cell(String text, Kind kind) {
  static final Cell EMPTY = new Cell("", Kind.EMPTY);

  enum Kind {
    EMPTY,
    /** A word for a missing number, such as NA. */
    MISSING,
    /** The same number under either decimal mark. */
    NUMBER,
    /** A number only if the decimal mark is a point. */
    POINT,
    /** A number only if the decimal mark is a comma. */
    COMMA,
    /** A different number under each mark, as 1.234 is. */
    EITHER,
    /** A date, a time or a duration. */
    STAMP,
    WORD,
    /** A workbook's formula that has no result stored. */
    FORMULA;

    boolean isNumber() {
      return this == NUMBER || this == POINT || this == COMMA || this == EITHER;
    }

    boolean isText() {
      return this == STAMP || this == WORD;
    }

    /** Whether it is a measurement of some sort, and so no name or note. */
    boolean isValue() {
      return isNumber() || this == STAMP || this == FORMULA;
    }
  }

  /** A cell that a workbook stores as a number, so that no decimal mark is in doubt. */
  static Cell ofNumber(double value) {
    return Double.isFinite(value)
        ? new Cell(NumberText.exact(value), Kind.NUMBER)
        : ofText(Double.toString(value));
  }

  static Cell ofText(String raw) {
    int from = 0;
    int to = raw.length();
    while (from < to && isSpace(raw.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(raw.charAt(to - 1))) {
      to--;
    }
    if (from == to) {
      return EMPTY;
    }
    String text = raw.substring(from, to);
    Kind kind = NumberSyntax.kindOf(text);
    return new Cell(kind.isText() ? Normalizer.normalize(text, Normalizer.Form.NFC) : text, kind);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }

  boolean isEmpty() {
    return kind == Kind.EMPTY;
  }

  /** The number that the cell spells with this decimal mark, or NaN. */
  double number(char mark) {
    return switch (kind) {
      case NUMBER -> NumberSyntax.parse(text, '.');
      case EITHER -> NumberSyntax.parse(text, mark);
      case POINT -> mark == '.' ? NumberSyntax.parse(text, mark) : Double.NaN;
      case COMMA -> mark == ',' ? NumberSyntax.parse(text, mark) : Double.NaN;
      default -> Double.NaN;
    };
  }

  /** The text in quotes, cut short for a message. */
  String quoted() {
    return quoted(text);
  }

  static String quoted(String text) {
    return '"' + (text.length() > 60 ? text.substring(0, 60) + "…" : text) + '"';
  }
}
