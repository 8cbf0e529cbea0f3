package dev.evobook.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table as a document shows it: numbers rounded, and a boolean column named {@code best} turned
 * into bold type.
 */
record Typeset(List<String> names, List<Boolean> numeric, List<List<String>> rows) {
  static final String BEST = "best";

  /** How a markup language writes text, a rounded number, and either of them in bold. */
  record Style(
      UnaryOperator<String> text, UnaryOperator<String> number, UnaryOperator<String> bold) {}

  static Typeset of(Table table, Style style) {
    List<Column<?>> columns = new ArrayList<>(table.columns());
    BooleanColumn best =
        table.containsColumn(BEST) && table.column(BEST) instanceof BooleanColumn b ? b : null;
    columns.removeIf(column -> best != null && column.name().equals(best.name()));
    List<List<String>> cells = columns.stream().map(column -> cells(column, style)).toList();
    List<List<String>> rows = new ArrayList<>();
    for (int row : IntStream.range(0, table.rowCount()).toArray()) {
      boolean bold = best != null && Boolean.TRUE.equals(best.get(row));
      rows.add(
          cells.stream()
              .map(column -> column.get(row))
              .map(cell -> bold && !cell.isEmpty() ? style.bold().apply(cell) : cell)
              .toList());
    }
    return new Typeset(
        columns.stream().map(column -> text(column.name(), style)).toList(),
        columns.stream().map(column -> column instanceof NumericColumn).toList(),
        rows);
  }

  private static List<String> cells(Column<?> column, Style style) {
    IntStream rows = IntStream.range(0, column.size());
    if (!(column instanceof NumericColumn<?> numbers)) {
      return rows.mapToObj(row -> text(TableWriter.exact(column, row), style)).toList();
    }
    int digits = NumberText.digitsFor(numbers.asDoubleArray());
    return rows.mapToObj(
            row -> column.isMissing(row) ? "" : style.number().apply(number(numbers, row, digits)))
        .toList();
  }

  private static String number(NumericColumn<?> column, int row, int digits) {
    Number number = column.get(row);
    double value = column.getDouble(row);
    if (!(number instanceof Double || number instanceof Float)) {
      return String.valueOf(number);
    }
    return Double.isFinite(value) ? NumberText.rounded(value, digits) : value > 0 ? "∞" : "-∞";
  }

  private static String text(String text, Style style) {
    return style.text().apply(text.replaceAll("[\\v\\p{Cntrl}]+", " ").strip());
  }
}
