package dev.evobook.table;

import dev.evobook.table.Sheet.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the row of column names among the titles, notes and units above the data. */
final class Header {
  /** Stands before the first row of a sheet that has no names. */
  static final Row NONE = new Row(0, List.of());

  private static final Pattern UNIT =
      Pattern.compile(
          "|-|%|\\[.*]|\\(.*\\)|°[CF]?|deg|rad|min|h|ppm|bar|rpm|dB"
              + "|[nµμumcdkMG]?(m|g|s|l|L|A|K|N|J|W|V|Pa|Hz|mol|Wh)[²³23]?(/\\S+)?");

  private Header() {}

  static Row find(Sheet sheet) {
    List<Row> rows = sheet.rows();
    int[] numeric = numericColumns(sheet);
    int firstData = 0;
    while (firstData < rows.size() && !isData(rows.get(firstData), numeric)) {
      firstData++;
    }
    if (firstData == rows.size()) {
      return widest(rows).get(0);
    }
    List<Row> above = rows.subList(0, firstData);
    List<Row> names = new ArrayList<>(above);
    names.removeIf(row -> IntStream.of(numeric).anyMatch(c -> row.cell(c).isNumber()));
    int dataWidth = rows.get(firstData).filled();
    names.removeIf(row -> row.filled() == 1 && dataWidth > 1 && !isOverOnlyNumbers(row, numeric));
    // A comment counts only as the last line before the data, which is how NumPy writes a header.
    names.removeIf(row -> isComment(row) && row.number() != above.get(above.size() - 1).number());
    if (names.isEmpty()) {
      if (rows.get(firstData).cells().stream().anyMatch(Cell::isText)) {
        throw sheet.error(
            "cannot tell whether row "
                + rows.get(firstData).number()
                + " holds names or data. Use "
                + Sheet.hint("headerRow(n), with 0 if there are no names."));
      }
      return NONE;
    }
    return choose(sheet, widest(names));
  }

  /** An unnamed index beside one named column, as pandas writes it. */
  private static boolean isOverOnlyNumbers(Row row, int[] numeric) {
    return row.cell(0).isEmpty() && row.cells().size() == 2 && numeric.length > 0;
  }

  private static Row choose(Sheet sheet, List<Row> candidates) {
    int last = candidates.size() - 1;
    Row lower = candidates.get(last);
    if (last == 0 || candidates.get(last - 1).number() != lower.number() - 1) {
      return lower;
    }
    Row upper = candidates.get(last - 1);
    if (isUnits(lower)) {
      return upper;
    }
    throw sheet.error(
        String.join(
            " ",
            "rows " + upper.number() + " and " + lower.number(),
            "could each be the header. Choose one with",
            Sheet.hint("headerRow(n).")));
  }

  static boolean isUnits(Row row) {
    return row.cells().stream().allMatch(c -> !c.isNumber() && UNIT.matcher(c.text()).matches());
  }

  static boolean isComment(Row row) {
    return row.cell(0).text().startsWith("# ");
  }

  private static List<Row> widest(List<Row> rows) {
    int most = rows.stream().mapToInt(Row::filled).max().orElse(0);
    return rows.stream().filter(row -> row.filled() == most).toList();
  }

  /** Judged by the lower half, which is clear of what stands above the data. */
  private static int[] numericColumns(Sheet sheet) {
    List<Row> lower = sheet.rows().subList(sheet.rows().size() / 2, sheet.rows().size());
    return IntStream.range(0, sheet.width()).filter(c -> holdsNumbers(lower, c)).toArray();
  }

  static boolean holdsNumbers(List<Row> rows, int column) {
    long numbers = rows.stream().filter(row -> row.cell(column).isNumber()).count();
    return numbers > 0 && numbers >= rows.stream().filter(r -> r.cell(column).isText()).count();
  }

  private static boolean isData(Row row, int[] numeric) {
    return IntStream.of(numeric).noneMatch(c -> row.cell(c).isText())
        && 2 * IntStream.of(numeric).filter(c -> row.cell(c).isNumber()).count() > numeric.length;
  }
}
