package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A row of a file. Its cells share one string, because an object for each would take ten times the
 * file's size.
 */
final class SheetRow {
  private static final Kind[] KINDS = Kind.values();
  private static final int KIND_MASK = 15;
  private static final int QUOTED = 16;
  private static final int END_SHIFT = 5;

  /** The most characters that the bits above the kind can count. */
  static final int LONGEST = (1 << (Integer.SIZE - END_SHIFT)) - 1;

  private final int number;
  private final int fields;
  private final String texts;
  private final int[] cells;
  private final int filled;

  private SheetRow(int number, int fields, String texts, int[] cells) {
    this.number = number;
    this.fields = fields;
    this.texts = texts;
    this.cells = cells;
    filled = count(kind -> kind != Kind.EMPTY);
  }

  static SheetRow of(int number, List<String> texts) {
    var row = new Builder();
    texts.forEach(text -> row.add(Cell.ofText(text), false));
    return row.finish(number);
  }

  /** Collects the cells of one row after another. */
  static final class Builder {
    private final StringBuilder texts = new StringBuilder();
    private int[] cells = new int[16];
    private int stored;
    private int fields;

    void add(Cell cell, boolean quoted) {
      set(fields, cell, quoted);
    }

    /** Columns must come in order. Empty cells at the end of a row take no room. */
    @SuppressWarnings("EnumOrdinal") // The packed kind never leaves this class.
    void set(int column, Cell cell, boolean quoted) {
      fields = column + 1;
      if (cell.isEmpty() && !quoted) {
        return;
      }
      if (cells.length < fields) {
        cells = Arrays.copyOf(cells, 2 * fields);
      }
      Arrays.fill(cells, stored, column, texts.length() << END_SHIFT);
      texts.append(cell.text());
      cells[column] = texts.length() << END_SHIFT | (quoted ? QUOTED : 0) | cell.kind().ordinal();
      stored = fields;
    }

    int fields() {
      return fields;
    }

    int length() {
      return texts.length();
    }

    SheetRow finish(int number) {
      var row = new SheetRow(number, fields, texts.toString(), Arrays.copyOf(cells, stored));
      texts.setLength(0);
      stored = 0;
      fields = 0;
      return row;
    }
  }

  /** Counted from 1, as a spreadsheet shows it. */
  int number() {
    return number;
  }

  /** How many cells the file has in this row, empty ones included. */
  int fields() {
    return fields;
  }

  /** From this column on, every cell is empty. */
  int extent() {
    return cells.length;
  }

  int length() {
    return texts.length();
  }

  Kind kind(int column) {
    return column < cells.length ? KINDS[cells[column] & KIND_MASK] : Kind.EMPTY;
  }

  /** Whether the file marks the cell as text, with quotes or by its type. */
  boolean isQuoted(int column) {
    return column < cells.length && (cells[column] & QUOTED) != 0;
  }

  String text(int column) {
    return column < cells.length
        ? texts.substring(
            column == 0 ? 0 : cells[column - 1] >>> END_SHIFT, cells[column] >>> END_SHIFT)
        : "";
  }

  Cell cell(int column) {
    return new Cell(text(column), kind(column));
  }

  List<String> texts() {
    return IntStream.range(0, fields).mapToObj(this::text).toList();
  }

  boolean contains(char c) {
    return texts.indexOf(c) >= 0;
  }

  int count(Predicate<Kind> test) {
    int count = 0;
    for (int cell : cells) {
      count += test.test(KINDS[cell & KIND_MASK]) ? 1 : 0;
    }
    return count;
  }

  int filled() {
    return filled;
  }

  boolean hasNumber() {
    return count(Kind::isNumber) > 0;
  }

  boolean hasValue() {
    return count(Kind::isValue) > 0;
  }

  /** Whether it has words and no value, as a title or a header has. */
  boolean isWords() {
    return !hasValue() && count(Kind::isText) > 0;
  }

  /** The column of the first cell that is not empty; {@link #extent} if there is none. */
  int lead() {
    int column = 0;
    while (column < cells.length && kind(column) == Kind.EMPTY) {
      column++;
    }
    return column;
  }

  boolean startsWithWord() {
    return kind(lead()) == Kind.WORD;
  }

  boolean hasSameTexts(SheetRow other) {
    return texts.equals(other.texts) && filled() == other.filled();
  }

  /** The start of the row, for a message. */
  String preview() {
    List<String> first =
        IntStream.range(0, cells.length)
            .filter(column -> kind(column) != Kind.EMPTY)
            .limit(31)
            .mapToObj(this::text)
            .toList();
    return Cell.quoted(String.join(" ", first));
  }
}
