package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows of data under a header, without units, notes and totals. */
final class Body {
  private final Sheet sheet;
  private final SheetRow header;
  private final List<SheetRow> rows;
  private final ColumnTally tally;
  private final DecimalMarks marks;

  Body(Sheet sheet, SheetRow header, ReadOptions options) {
    this.sheet = sheet;
    this.header = header;
    rows = new ArrayList<>(sheet.rows);
    rows.removeIf(row -> row.number() <= header.number());
    removeLeading(options);
    rows.removeIf(this::repeatsHeader);
    if (options.lastRow == Integer.MAX_VALUE) {
      Footer.remove(sheet, rows, options);
    }
    tally = new ColumnTally(rows);
    sheet.limits().requireCells((long) rows.size() * columns().length);
    if (sheet.misquoted.get(header.number()) && hasNames()) {
      throw DelimitedReader.misquoted(sheet, header.number());
    }
    SheetRow model =
        hasNames() || rows.isEmpty()
            ? header
            : rows.stream()
                .sorted(Comparator.comparingInt(SheetRow::fields))
                .toList()
                .get(rows.size() / 2);
    rows.forEach(row -> requireFit(row, model));
    marks = new DecimalMarks(sheet, rows, tally, options);
    noteWhatIsLeftOut();
  }

  private boolean hasNames() {
    return header.filled() > 0;
  }

  /** Removes the titles, units and rules between the header and the data. */
  private void removeLeading(ReadOptions options) {
    int words = (int) rows.stream().takeWhile(SheetRow::isWords).count();
    var below = new ColumnTally(rows.subList(words, rows.size()));
    int count = 0;
    for (SheetRow row : rows.subList(0, words)) {
      boolean overNumbers =
          IntStream.range(0, row.extent())
              .anyMatch(c -> row.kind(c).isText() && below.holdsNumbers(c));
      boolean isTitle =
          row.filled() == 1
              ? overNumbers || (row.fields() == 1 && below.width() > 1)
              : overNumbers && sheet.isSpaced();
      if (Header.isRule(row) && count == 0) {
        sheet.notes.ofRow(row, "skipped as a line");
      } else if (hasNames() && overNumbers && Header.isUnits(row, header)) {
        sheet.notes.ofRow(row, "skipped as units");
      } else if (hasNames() ? overNumbers && options.headerRow != null : isTitle) {
        sheet.notes.ofRow(row, "skipped as a title");
      } else {
        break;
      }
      count++;
    }
    rows.subList(0, count).clear();
  }

  private boolean repeatsHeader(SheetRow row) {
    boolean repeats = header.isWords() && header.filled() > 1 && row.hasSameTexts(header);
    if (repeats) {
      sheet.notes.ofRow(row, "skipped as a repeat of the names");
    }
    return repeats;
  }

  private void requireFit(SheetRow row, SheetRow model) {
    if (sheet.misquoted.get(row.number())) {
      throw DelimitedReader.misquoted(sheet, row.number());
    }
    if (sheet.separator == Sheet.WORKBOOK) {
      return;
    }
    if (sheet.isSpaced() && row.fields() != model.fields()) {
      throw sheet.error(
          String.format(
              "row %d, %s, has %d cells where row %d has %d, and spaces do not show which are"
                  + " missing. Write NA for a missing value.%s",
              row.number(),
              row.preview(),
              row.fields(),
              model.number(),
              model.fields(),
              advice(row)));
    }
    for (int c = header.fields(); hasNames() && c < row.extent(); c++) {
      if (row.kind(c) != Kind.EMPTY) {
        throw sheet.error(
            row,
            c,
            row.cell(c).quoted()
                + " lies beyond the last name in row "
                + header.number()
                + ". Name the column, or put quotes around a value that holds the separator."
                + " If that row is no header, use "
                + Sheet.hint("headerRow(n) or skipLines(n)."));
      }
    }
    if (row.fields() < (hasNames() ? header.extent() : tally.width())) {
      sheet.notes.ofRow(row, "ends early, and its last cells are taken as missing");
    }
  }

  private void noteWhatIsLeftOut() {
    List<SheetRow> above =
        Stream.concat(sheet.rows.stream(), sheet.comments.stream())
            .filter(row -> row.number() < header.number() + (hasNames() ? 0 : 1))
            .sorted((a, b) -> Integer.compare(a.number(), b.number()))
            .toList();
    if (!above.isEmpty()) {
      sheet.notes.ofRows(
          above.get(0).number(),
          above.get(above.size() - 1).number(),
          "skipped above the table",
          above.get(0).preview());
    }
    if (!hasNames()) {
      sheet.notes.ofFile("taken to have no names for its columns");
    } else if (sheet.marked.get(header.number())) {
      sheet.notes.ofRow(header, "taken for the names, although it is a comment");
    }
    sheet.comments.stream()
        .filter(row -> row.number() > header.number())
        .forEach(row -> sheet.notes.ofRow(row, "skipped as a comment"));
    for (int i = 1; i < rows.size(); i++) {
      if (sheet.followsGap(rows.get(i))) {
        int last = rows.get(i).number() - 1;
        sheet.notes.ofRows(sheet.gapStart(rows.get(i)), last, "skipped as empty", "");
      }
    }
  }

  List<SheetRow> rows() {
    return rows;
  }

  ColumnTally tally() {
    return tally;
  }

  /** The columns that have a name or a cell. */
  int[] columns() {
    return IntStream.range(0, Math.max(header.extent(), tally.width()))
        .filter(c -> header.kind(c) != Kind.EMPTY || tally.filled(c) > 0)
        .toArray();
  }

  String text(SheetRow row, int column) {
    String text = row.text(column);
    if (text.indexOf(Encodings.UNKNOWN) >= 0) {
      throw sheet.error(
          row,
          column,
          Cell.quoted(text)
              + " is in an encoding that the file does not name. Save it as UTF-8, or use "
              + Sheet.hint("encoding(name) with one such as ")
              + Encodings.CODE_PAGES
              + ".");
    }
    return text;
  }

  /** A column's numbers, NaN where missing. Anything else in it is an error. */
  double[] numbers(int column) {
    double[] numbers = new double[rows.size()];
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = number(rows.get(i), column);
    }
    return numbers;
  }

  double number(SheetRow row, int column) {
    Kind kind = row.kind(column);
    if (kind == Kind.EMPTY || kind == Kind.MISSING) {
      return Double.NaN;
    }
    requireCalculated(row, column);
    double number = kind.isText() ? Double.NaN : marks.number(row, column);
    if (Double.isNaN(number)) {
      throw sheet.error(
          row,
          column,
          row.cell(column).quoted()
              + (header.kind(column) == Kind.EMPTY ? "" : " under " + header.cell(column).quoted())
              + " is not a number. Correct the cell, or empty it if the value is missing."
              + advice(row));
    }
    return number;
  }

  void requireCalculated(SheetRow row, int column) {
    if (row.kind(column) == Kind.FORMULA) {
      throw sheet.error(
          row,
          column,
          "the formula "
              + row.cell(column).quoted()
              + " was never calculated, so the file holds no result for it. Open the workbook in a"
              + " spreadsheet program, recalculate it and save it.");
    }
  }

  /** The option that helps if a row that cannot be read is no data. */
  private String advice(SheetRow row) {
    int number = row.number();
    String sign = row.text(0).replaceFirst("(?s)^(//|[%!;*]|).*", "$1");
    if (!sign.isEmpty() || row.texts().stream().anyMatch(text -> text.contains(" #"))) {
      return " If it is a comment, use "
          + Sheet.hint("comment(\"" + (sign.isEmpty() ? "#" : sign) + "\").");
    }
    if (!row.startsWithWord()) {
      return "";
    }
    return String.format(
        " If the row is no data, use %s if it holds the names, skipLines(%d) if the table starts"
            + " below it%s.",
        Sheet.hint("headerRow(" + number + ")"),
        number,
        number <= rows.get(0).number()
            ? ""
            : ", or lastRow(" + (number - 1) + ") if it ends above");
  }
}
