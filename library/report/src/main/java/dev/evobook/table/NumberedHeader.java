package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.List;
import java.util.stream.IntStream;

/** Tells whether a first row of numbers is data, or names such as wavelengths and years. */
final class NumberedHeader {
  private NumberedHeader() {}

  /** The header of a sheet with no row of words above its first row of data. */
  static SheetRow orNone(Sheet sheet, DataShape shape, int first) {
    List<SheetRow> rows = sheet.rows;
    if (isOne(sheet, shape, first)) {
      SheetRow header = rows.get(hasNamedCorner(sheet, shape, first) ? first - 1 : first);
      sheet.notes.ofRow(header, "taken for the names, although it holds numbers");
      return header;
    }
    SheetRow top = rows.get(first);
    if (top.count(kind -> kind == Kind.WORD) > 0
        || countsColumns(sheet, first)
        || isScale(sheet, first)) {
      throw undecided(sheet, top);
    }
    int start = first;
    while (start > 0
        && !(sheet.followsGap(rows.get(start)) && rows.get(start - 1).startsWithWord())) {
      start--;
    }
    return Header.none(start == 0 ? 0 : rows.get(start).number() - 1);
  }

  static IllegalArgumentException undecided(Sheet sheet, SheetRow row) {
    return sheet.error(
        String.format(
            "cannot tell whether row %d, %s, holds names or data. Use %s",
            row.number(),
            row.preview(),
            Sheet.hint("headerRow(" + row.number() + ") for names, or headerRow(0) for data.")));
  }

  static boolean isOne(Sheet sheet, DataShape shape, int first) {
    if (hasNamedCorner(sheet, shape, first)) {
      return true;
    }
    SheetRow top = sheet.rows.get(first);
    List<SheetRow> below = sheet.rows.subList(first + 1, sheet.rows.size());
    if (below.isEmpty()) {
      return false;
    }
    int corner = shape.lead();
    boolean emptyCorner =
        top.lead() == corner + 1
            && shape.coverage(top) == shape.columns() - 1
            && top.texts().stream().filter(name -> !name.isEmpty()).distinct().count()
                == top.filled()
            && below.stream().allMatch(row -> row.kind(corner) != Kind.EMPTY);
    return emptyCorner
        || (quotedNumbers(top) == top.count(Kind::isNumber)
            && top.hasNumber()
            && below.stream().allMatch(row -> quotedNumbers(row) == 0));
  }

  /** Numbers that the file marks as text, where no decimal comma calls for quotes. */
  private static long quotedNumbers(SheetRow row) {
    return IntStream.range(0, row.extent())
        .filter(c -> row.kind(c).isNumber() && row.isQuoted(c) && !row.text(c).contains(","))
        .count();
  }

  /** A pivot table has the name of its index in the corner, and its columns in order. */
  private static boolean hasNamedCorner(Sheet sheet, DataShape shape, int first) {
    if (first == 0 || shape.columns() < 3) {
      return false;
    }
    SheetRow row = sheet.rows.get(first - 1);
    int corner = shape.lead();
    if (row.lead() != corner
        || row.filled() != shape.columns()
        || row.text(corner).chars().anyMatch(Character::isDigit)
        || !Character.isLetter(row.text(corner).charAt(0))) {
      return false;
    }
    double[] steps =
        IntStream.range(corner + 2, row.extent())
            .mapToDouble(c -> Math.signum(value(row.cell(c)) - value(row.cell(c - 1))))
            .distinct()
            .toArray();
    return steps.length == 1 && Math.abs(steps[0]) == 1;
  }

  /** Whole numbers in rising order, over rows that have none, may be wavelengths or years. */
  private static boolean isScale(Sheet sheet, int first) {
    SheetRow top = sheet.rows.get(first);
    List<SheetRow> below = sheet.rows.subList(first + 1, sheet.rows.size());
    return top.extent() > 2
        && below.size() > 1
        && top.count(kind -> kind == Kind.NUMBER) == top.extent()
        && IntStream.range(1, top.extent())
            .allMatch(c -> value(top.cell(c)) > value(top.cell(c - 1)))
        && below.stream().allMatch(row -> row.count(kind -> kind == Kind.NUMBER) == 0);
  }

  private static double value(Cell cell) {
    return cell.number(cell.kind() == Kind.COMMA ? ',' : '.');
  }

  /** Whether a row reads 0, 1, 2 as the names that pandas gives to an array's columns do. */
  static boolean countsColumns(Sheet sheet, int first) {
    SheetRow top = sheet.rows.get(first);
    List<SheetRow> below = sheet.rows.subList(first + 1, sheet.rows.size());
    if (below.isEmpty()
        || !IntStream.range(0, top.extent()).allMatch(c -> top.text(c).equals("" + c))) {
      return false;
    }
    if (top.extent() > 2 && !sheet.isSpaced()) {
      return true;
    }
    // One or two such numbers are common in data, unless no other in their column is so written.
    var tally = new ColumnTally(below);
    return sheet.separator != Sheet.WORKBOOK
        && IntStream.range(0, top.extent())
            .allMatch(c -> tally.numbers(c) > 0 && tally.count(c, Kind.NUMBER) == 0);
  }
}
