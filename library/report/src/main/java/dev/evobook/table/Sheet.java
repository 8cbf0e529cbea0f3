package dev.evobook.table;

import java.util.List;

/**
 * The rows of a file that are not empty, before anything is known of its header.
 *
 * @param source the file, and the sheet if any, as messages name it
 * @param separator what separates the fields of a text file; {@link #WORKBOOK} otherwise
 */
record Sheet(String source, char separator, List<Row> rows) {
  static final char WORKBOOK = 0;

  /** A row and its number, counted from 1 as a spreadsheet shows it. */
  record Row(int number, List<Cell> cells) {
    Cell cell(int column) {
      return column < cells.size() ? cells.get(column) : Cell.EMPTY;
    }

    int filled() {
      return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    Cell firstFilled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse(Cell.EMPTY);
    }
  }

  int width() {
    return rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  IllegalArgumentException error(String problem) {
    return new IllegalArgumentException(source + ": " + problem);
  }

  IllegalArgumentException error(Row row, int column, String problem) {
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
