package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What a row of a sheet's data looks like. It is learned from the end of the sheet, which is clear
 * of whatever stands above the data.
 */
final class DataShape {
  private final ColumnTally tally;
  private final int valueColumns;
  private final int[] filled;
  private final int fields;

  DataShape(Sheet sheet) {
    List<SheetRow> model = model(sheet);
    tally = new ColumnTally(model);
    valueColumns = tally.columns(this::holdsValues).length;
    filled = tally.columns(column -> tally.filled(column) > 0);
    int[] sizes = model.stream().mapToInt(SheetRow::fields).sorted().toArray();
    fields = sizes.length == 0 ? 0 : sizes[sizes.length / 2];
  }

  /** The last rows that pass a test, with any rows between them that have no text. */
  static List<SheetRow> lastRun(List<SheetRow> rows, Predicate<SheetRow> test) {
    int end = rows.size();
    while (end > 0 && !test.test(rows.get(end - 1))) {
      end--;
    }
    int start = end;
    while (start > 0
        && (test.test(rows.get(start - 1)) || rows.get(start - 1).count(Kind::isText) == 0)) {
      start--;
    }
    return rows.subList(start, end);
  }

  private static List<SheetRow> model(Sheet sheet) {
    List<SheetRow> rows = sheet.rows;
    List<SheetRow> run = lastRun(rows, SheetRow::hasValue);
    if (run.isEmpty() || !run.get(run.size() / 2).startsWithWord()) {
      return run.subList(run.size() / 2, run.size());
    }
    // Where rows start with a label, one that is all words may be data too.
    int start = rows.indexOf(run.get(0));
    while (start > 0 && !sheet.followsGap(rows.get(start))) {
      start--;
    }
    List<SheetRow> section =
        rows.subList(start, rows.size()).stream()
            .filter(row -> row.hasValue() || row.filled() > 1 || run.get(0).fields() == 1)
            .toList();
    return section.subList(section.size() / 2, section.size());
  }

  boolean hasValues() {
    return valueColumns > 0;
  }

  boolean holdsValues(int column) {
    return tally.holdsNumbers(column) || tally.holdsStamps(column);
  }

  /** The first column that is in use. */
  int lead() {
    return filled.length == 0 ? 0 : filled[0];
  }

  /** Whether the rows start with a label, as the settings above an instrument's data do too. */
  boolean isLabelled() {
    return !holdsValues(lead());
  }

  /** How many cells a row has. */
  int fields() {
    return fields;
  }

  /** How many columns are in use. */
  int columns() {
    return filled.length;
  }

  /** In how many of the columns in use a row has a cell. */
  int coverage(SheetRow row) {
    return count(row, column -> row.kind(column) != Kind.EMPTY && tally.filled(column) > 0);
  }

  /** How many of a row's cells are the kind of value that their column holds. */
  int valuesIn(SheetRow row) {
    return count(row, column -> isValue(row, column));
  }

  /** Whether a row has text where values belong. */
  boolean conflicts(SheetRow row) {
    return count(row, c -> holdsValues(c) && row.kind(c).isText() && !isValue(row, c)) > 0;
  }

  boolean fits(SheetRow row) {
    return 2 * valuesIn(row) > valueColumns && !conflicts(row);
  }

  private boolean isValue(SheetRow row, int column) {
    Kind kind = row.kind(column);
    return kind == Kind.STAMP
        ? tally.holdsStamps(column)
        : kind.isValue() && tally.holdsNumbers(column);
  }

  private static int count(SheetRow row, IntPredicate test) {
    return (int) IntStream.range(0, row.extent()).filter(test).count();
  }
}
