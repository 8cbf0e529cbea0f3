package dev.evobook.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The rows of a file that are not empty, before anything is known of its header. */
final class Sheet {
  /** The separator of a sheet that is not text. */
  static final char WORKBOOK = 0;

  /** The separator that stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  /** The separator that stands for a tab or several spaces, so that a cell may hold single ones. */
  static final char GAPS = 1;

  /** The file, and the sheet if any, as messages name it. */
  final String source;

  final char separator;
  final List<SheetRow> rows = new ArrayList<>();

  /** Lines that were commented out, which are not among the rows. */
  final List<SheetRow> comments = new ArrayList<>();

  /** The numbers of the rows that start with a comment mark. */
  final BitSet marked = new BitSet();

  /** The numbers of the rows with text after a closing quote. */
  final BitSet misquoted = new BitSet();

  /** By row number, the lines that may be a header that has to be split in another way. */
  final Map<Integer, String> lines = new HashMap<>();

  /** From these rows on, the lines of the text are ahead of the row numbers by so many. */
  final NavigableMap<Integer, Integer> linesAhead = new TreeMap<>(Map.of(0, 0));

  final ReadNotes notes = new ReadNotes();

  private final BitSet taken = new BitSet();
  private final ReadLimits limits;

  Sheet(String source, char separator, ReadLimits limits) {
    this.source = source;
    this.separator = separator;
    this.limits = limits;
  }

  void add(SheetRow row) {
    limits.count(row);
    rows.add(row);
    taken.set(row.number());
  }

  /** The line on which a row near the top ends, which line breaks in quotes move down. */
  int lineOf(SheetRow row) {
    return row.number() + linesAhead.floorEntry(row.number()).getValue();
  }

  ReadLimits limits() {
    return limits;
  }

  /** Whether spaces separate the cells, so that an empty cell cannot be seen. */
  boolean isSpaced() {
    return isSpaced(separator);
  }

  static boolean isSpaced(char separator) {
    return separator == SPACES || separator == GAPS;
  }

  /** Whether an empty row stands right above this one. */
  boolean followsGap(SheetRow row) {
    return row.number() > 1 && !taken.get(row.number() - 1);
  }

  boolean precedesGap(SheetRow row) {
    return !taken.get(row.number() + 1);
  }

  /** The first of the empty rows right above this one. */
  int gapStart(SheetRow row) {
    return taken.previousSetBit(row.number() - 1) + 1;
  }

  IllegalArgumentException error(String problem) {
    return new IllegalArgumentException(source + ": " + problem);
  }

  IllegalArgumentException error(SheetRow row, int column, String problem) {
    return new IllegalArgumentException(
        source + ", row " + row.number() + ", column " + letters(column) + ": " + problem);
  }

  /** A column's name in a spreadsheet: A to Z, then AA. */
  static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  static String hint(String option) {
    return "ReadOptions.detect()." + option;
  }
}
