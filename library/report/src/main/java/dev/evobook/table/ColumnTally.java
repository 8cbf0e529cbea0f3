package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** How many cells of each kind the columns have in some rows. */
@SuppressWarnings("EnumOrdinal") // A map for each of 200,000 columns would be too large.
final class ColumnTally {
  private static final int KINDS = Kind.values().length;

  private final int width;
  private final int[] counts;

  ColumnTally(List<SheetRow> rows) {
    width = rows.stream().mapToInt(SheetRow::extent).max().orElse(0);
    counts = new int[width * KINDS];
    for (SheetRow row : rows) {
      for (int column = 0; column < row.extent(); column++) {
        counts[column * KINDS + row.kind(column).ordinal()]++;
      }
    }
  }

  int width() {
    return width;
  }

  int count(int column, Kind kind) {
    return column < width ? counts[column * KINDS + kind.ordinal()] : 0;
  }

  int numbers(int column) {
    return count(column, Kind.NUMBER)
        + count(column, Kind.POINT)
        + count(column, Kind.COMMA)
        + count(column, Kind.EITHER)
        + count(column, Kind.FORMULA);
  }

  int texts(int column) {
    return count(column, Kind.WORD) + count(column, Kind.STAMP);
  }

  int filled(int column) {
    return numbers(column) + texts(column) + count(column, Kind.MISSING);
  }

  boolean holdsNumbers(int column) {
    return numbers(column) > 0 && numbers(column) >= texts(column);
  }

  boolean holdsStamps(int column) {
    return count(column, Kind.STAMP) > numbers(column) + count(column, Kind.WORD);
  }

  int[] columns(IntPredicate test) {
    return IntStream.range(0, width).filter(test).toArray();
  }
}
