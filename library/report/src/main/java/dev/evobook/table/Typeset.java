package dev.evobook.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table as a document shows it: numbers rounded, a boolean column named {@code best} turned into
 * bold type, and the lines of the table's name after the first as a note.
 *
 * @param footer the row at which a comparison's totals start, or -1
 */
record Typeset(
    String title,
    List<String> names,
    List<Boolean> numeric,
    List<List<String>> rows,
    int footer,
    String note) {
  static final String BEST = "best";

  /** A comparison's cell: a number, a star for the best, and how it did against the baseline. */
  private static final Pattern RESULT = Pattern.compile("([^* ]*)(\\*?)(?: (.))?");

  /**
   * How a markup language writes text, and anything in bold.
   *
   * @param numbers given all of a column's rounded numbers, how it writes each
   * @param sign what follows a result, given +, = or −, or "" where its neighbours have one
   */
  record Style(
      UnaryOperator<String> text,
      Function<List<String>, UnaryOperator<String>> numbers,
      UnaryOperator<String> sign,
      UnaryOperator<String> bold) {
    static Style plain(UnaryOperator<String> text, UnaryOperator<String> bold) {
      return new Style(text, all -> number -> number, s -> s.isEmpty() ? s : " " + s, bold);
    }
  }

  static Typeset of(Table table, Style style) {
    String[] name = (Objects.requireNonNullElse(table.name(), "Table") + "\n").split("\n", 2);
    boolean compares = name[0].equals(StudyTables.COMPARISON) && !name[1].isEmpty();
    boolean sumsUp = name[0].equals(StudyTables.SUMMARY) && !name[1].isEmpty();
    List<Column<?>> columns = new ArrayList<>(table.columns());
    BooleanColumn best =
        table.containsColumn(BEST) && table.column(BEST) instanceof BooleanColumn b ? b : null;
    columns.removeIf(column -> best != null && column.name().equals(best.name()));
    List<String> names = new ArrayList<>();
    List<Boolean> numeric = new ArrayList<>();
    List<List<String>> cells = new ArrayList<>();
    for (Column<?> column : columns) {
      List<String> plain = plain(column);
      boolean results = compares && !names.isEmpty() && areResults(plain);
      boolean numbers = column instanceof NumericColumn;
      boolean ours = sumsUp || (compares && names.isEmpty());
      names.add(text(ours ? StudyTables.heading(column.name()) : column.name(), style));
      numeric.add(results || numbers);
      cells.add(
          results
              ? results(plain, style)
              : numbers
                  ? numbers(plain, style)
                  : plain.stream().map(cell -> text(cell, style)).toList());
    }
    List<List<String>> rows = new ArrayList<>();
    for (int row : IntStream.range(0, table.rowCount()).toArray()) {
      boolean bold = best != null && Boolean.TRUE.equals(best.get(row));
      rows.add(
          cells.stream()
              .map(column -> column.get(row))
              .map(cell -> bold && !cell.isEmpty() ? style.bold().apply(cell) : cell)
              .toList());
    }
    int footer =
        compares && !columns.isEmpty() ? plain(columns.get(0)).indexOf(StudyTables.TALLY) : -1;
    return new Typeset(text(name[0], style), names, numeric, rows, footer, text(name[1], style));
  }

  static String rounded(double value, int digits) {
    return Double.isFinite(value) ? NumberText.rounded(value, digits) : value > 0 ? "∞" : "-∞";
  }

  private static List<String> plain(Column<?> column) {
    IntStream rows = IntStream.range(0, column.size());
    if (!(column instanceof NumericColumn<?> numbers)) {
      return rows.mapToObj(row -> TableWriter.exact(column, row)).toList();
    }
    int digits = NumberText.digitsFor(numbers.asDoubleArray());
    return rows.mapToObj(row -> column.isMissing(row) ? "" : number(numbers, row, digits)).toList();
  }

  private static String number(NumericColumn<?> column, int row, int digits) {
    Number number = column.get(row);
    return number instanceof Double || number instanceof Float
        ? rounded(column.getDouble(row), digits)
        : String.valueOf(number);
  }

  private static List<String> numbers(List<String> plain, Style style) {
    UnaryOperator<String> write = style.numbers().apply(plain);
    return plain.stream().map(cell -> cell.isEmpty() ? cell : write.apply(cell)).toList();
  }

  private static boolean areResults(List<String> cells) {
    return cells.stream().allMatch(cell -> cell.matches("[-\\d.e∞()/]*\\*?( [+=−])?"));
  }

  private static List<String> results(List<String> plain, Style style) {
    List<Matcher> parts = plain.stream().map(RESULT::matcher).filter(Matcher::matches).toList();
    List<String> numbers = numbers(parts.stream().map(part -> part.group(1)).toList(), style);
    boolean signed = parts.stream().anyMatch(part -> part.group(3) != null);
    List<String> cells = new ArrayList<>();
    for (Matcher part : parts) {
      String number = numbers.get(cells.size());
      String sign = Objects.requireNonNullElse(part.group(3), "");
      cells.add(
          (part.group(2).isEmpty() ? number : style.bold().apply(number))
              + (signed ? style.sign().apply(sign) : ""));
    }
    return cells;
  }

  private static String text(String text, Style style) {
    return style.text().apply(text.replaceAll("[\\v\\p{Cntrl}]+", " ").strip());
  }
}
