package dev.evobook.table;

import dev.evobook.table.Sheet.Row;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The data rows under a header, read column by column. */
final class Body {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum|summe):?");

  private final Sheet sheet;
  private final Row header;
  private final ReadOptions options;
  private final List<Row> rows;
  private final @Nullable Character fileMark;
  private final Map<Integer, Boolean> commaFree = new HashMap<>();

  Body(Sheet sheet, Row header, ReadOptions options) {
    this.sheet = sheet;
    this.header = header;
    this.options = options;
    rows = new ArrayList<>(sheet.rows());
    rows.removeIf(
        row -> row.number() <= header.number() || (Header.isComment(row) && row.filled() == 1));
    while (!rows.isEmpty() && isPreamble(rows.get(0))) {
      rows.remove(0);
    }
    fileMark = shownMark(rows.stream().flatMap(row -> row.cells().stream()));
    if (rows.size() > 1 && isTotal(rows.get(rows.size() - 1))) {
      rows.remove(rows.size() - 1);
    }
    rows.forEach(this::requireWithinHeader);
  }

  /** The header that the options name, if they do. */
  static @Nullable Row chosenHeader(Sheet sheet, ReadOptions options) {
    Integer number = options.headerRow;
    if (number == null) {
      return null;
    }
    return Stream.concat(Stream.of(Header.NONE), sheet.rows().stream())
        .filter(row -> row.number() == number)
        .findFirst()
        .orElseThrow(() -> sheet.error("row " + number + " is empty, so it is not the header."));
  }

  private boolean isPreamble(Row row) {
    boolean hasNumbers = IntStream.range(0, sheet.width()).anyMatch(this::holdsNumbers);
    if (!hasNumbers || row.cells().stream().anyMatch(Cell::isNumber)) {
      return false;
    }
    if (header.number() == 0) {
      return Header.isComment(row) || (row.filled() == 1 && row.firstFilled().isText());
    }
    return Header.isUnits(row) || (options.headerRow != null && row.firstFilled().isText());
  }

  /** Only a row that says it is the total, and is. */
  private boolean isTotal(Row last) {
    if (!TOTAL.matcher(last.firstFilled().text()).matches()) {
      return false;
    }
    List<Row> above = rows.subList(0, rows.size() - 1);
    return IntStream.range(0, last.cells().size())
        .filter(c -> last.cell(c).isNumber())
        .allMatch(
            c -> {
              double[] numbers = numbers(c, rows);
              double sum =
                  IntStream.range(0, above.size())
                      .mapToDouble(i -> Double.isNaN(numbers[i]) ? 0 : numbers[i])
                      .sum();
              return Math.abs(sum - numbers[above.size()]) <= 1e-6 * Math.abs(sum);
            });
  }

  private void requireWithinHeader(Row row) {
    if (header.number() == 0 || sheet.separator() == Sheet.WORKBOOK) {
      return;
    }
    for (int c = header.cells().size(); c < row.cells().size(); c++) {
      if (!row.cell(c).isEmpty()) {
        throw sheet.error(
            row,
            c,
            quoted(row, c)
                + " lies beyond the last name in row "
                + header.number()
                + ". Name the column, or put quotes around a value that holds the separator.");
      }
    }
  }

  List<Row> rows() {
    return rows;
  }

  boolean holdsNumbers(int column) {
    return Header.holdsNumbers(rows, column);
  }

  String text(Row row, int column) {
    String text = row.cell(column).text();
    if (text.indexOf(Encodings.UNKNOWN) >= 0) {
      throw sheet.error(
          row,
          column,
          quoted(row, column)
              + " is in an encoding that the file does not name. Save it as UTF-8, or use "
              + Sheet.hint("encoding(name) with one such as ")
              + Encodings.CODE_PAGES
              + ".");
    }
    return text;
  }

  /** A column's numbers, NaN where missing. Anything else in it is an error. */
  double[] numbers(int column) {
    return numbers(column, rows);
  }

  private double[] numbers(int column, List<Row> from) {
    Character own = shownMark(from.stream().map(row -> row.cell(column)));
    Character shown = own != null ? own : fileMark;
    return from.stream().mapToDouble(row -> number(row, column, shown)).toArray();
  }

  private double number(Row row, int column, @Nullable Character shown) {
    Cell cell = row.cell(column);
    double point = cell.withPoint();
    double comma = cell.withComma();
    if (options.decimalMark != null) {
      point = options.decimalMark == '.' ? point : comma;
      comma = point;
    }
    if (Double.isNaN(point) && Double.isNaN(comma) && !cell.isMissing()) {
      String name = header.cell(column).text();
      throw sheet.error(
          row,
          column,
          quoted(row, column)
              + (name.isEmpty() ? "" : " under \"" + name + "\"")
              + " is not a number. Correct the cell, or empty it if the value is missing.");
    }
    if (Double.isNaN(point) || Double.isNaN(comma) || point == comma) {
      return Double.isNaN(point) ? comma : point;
    }
    if (shown != null) {
      return shown == '.' ? point : comma;
    }
    // Semicolons are the sign of a locale in which 1.234 may be a thousand and more.
    if (sheet.separator() != ';' && cell.text().contains(".") && noCommaInNumbers(column)) {
      return point;
    }
    throw sheet.error(
        row,
        column,
        String.join(
            " ",
            quoted(row, column),
            "could be " + NumberText.exact(point) + " or " + NumberText.exact(comma) + ".",
            "Say which with " + Sheet.hint("decimalMark('.') or decimalMark(',').")));
  }

  private boolean noCommaInNumbers(int column) {
    return commaFree.computeIfAbsent(
        column,
        c ->
            rows.stream()
                .map(r -> r.cell(c))
                .noneMatch(x -> x.isNumber() && x.text().contains(",")));
  }

  /** The decimal mark that some of the cells prove and none contradicts. */
  private static @Nullable Character shownMark(Stream<Cell> cells) {
    List<Character> marks =
        cells
            .filter(cell -> Double.isNaN(cell.withPoint()) != Double.isNaN(cell.withComma()))
            .map(cell -> Double.isNaN(cell.withComma()) ? '.' : ',')
            .distinct()
            .toList();
    return marks.size() == 1 ? marks.get(0) : null;
  }

  static String quoted(Row row, int column) {
    String text = row.cell(column).text();
    return '"' + (text.length() > 60 ? text.substring(0, 60) + "…" : text) + '"';
  }
}
