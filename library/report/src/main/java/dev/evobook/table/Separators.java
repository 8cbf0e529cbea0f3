package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the separator that makes most sense of the start of a text. */
final class Separators {
  /** Leaves whole the lines of a file with one column, and marks a locale of decimal commas. */
  private static final char ONE_COLUMN = ';';

  /** No whole number is written as the 05 of 1,05 or the -0 of -0,5 is. */
  private static final Pattern SURELY_DECIMAL =
      Pattern.compile(".*,0\\d.*|-0,.*|.*\\d[ .]\\d.*,.*");

  private Separators() {}

  static char detect(String source, String sample, ReadOptions options) {
    if (isOneColumn(DelimitedReader.split(source, sample, ONE_COLUMN, options), options)) {
      return ONE_COLUMN;
    }
    // Of equals, max keeps the first: a tab or semicolon is less often mere text than a comma.
    Optional<Trial> best =
        Stream.of('\t', ';', ',', '|', Sheet.SPACES)
            .map(separator -> Trial.of(DelimitedReader.split(source, sample, separator, options)))
            .filter(Trial::isTable)
            .max(
                Comparator.comparingInt(Trial::lastLineOfNumbers)
                    .thenComparingLong(Trial::digits)
                    .thenComparingInt(Trial::evenRows));
    if (best.isPresent()) {
      return best.get().separator();
    }
    return Stream.of(Sheet.SPACES, Sheet.GAPS)
        .filter(spaces -> alignsWords(DelimitedReader.split(source, sample, spaces, options)))
        .findFirst()
        .orElse(',');
  }

  /** The rows that are no comments; ids that start with the mark are kept. */
  private static List<SheetRow> rowsOf(Sheet sheet) {
    List<SheetRow> plain =
        sheet.rows.stream().filter(row -> !sheet.marked.get(row.number())).toList();
    return plain.stream().anyMatch(SheetRow::hasNumber) ? plain : sheet.rows;
  }

  /** Whether lines such as 1,5 are one number each. */
  private static boolean isOneColumn(Sheet whole, ReadOptions options) {
    List<SheetRow> rows = rowsOf(whole);
    int first = rows.size();
    while (first > 0 && isLoneNumber(rows.get(first - 1))) {
      first--;
    }
    List<SheetRow> values = rows.subList(first, rows.size());
    List<SheetRow> split =
        values.stream().filter(row -> row.contains(',') && !row.isQuoted(0)).toList();
    SheetRow name = first == 0 ? null : rows.get(first - 1);
    if (split.isEmpty() || (name != null && (name.contains(',') || name.fields() > 1))) {
      return false;
    }
    boolean even = split.size() == values.stream().filter(SheetRow::hasNumber).count();
    if (options.decimalMark != null) {
      return options.decimalMark == ',' && split.stream().noneMatch(r -> r.kind(0) == Kind.POINT);
    }
    if (values.stream().allMatch(row -> row.contains(' ') && row.kind(0) == Kind.COMMA)) {
      throw whole.error(
          split.get(0).cell(0).quoted()
              + " could be one number, or columns that spaces separate. Use "
              + Sheet.hint("decimalMark(',') for one column, or separator(' ') for several."));
    }
    if (split.stream().anyMatch(row -> row.kind(0) == Kind.POINT) || (name == null && even)) {
      return name != null && !even;
    }
    if (name != null
        && (!even || split.stream().anyMatch(r -> SURELY_DECIMAL.matcher(r.text(0)).matches()))) {
      return true;
    }
    String line = split.get(0).text(0);
    throw whole.error(
        String.format(
            "%s could be the one number %s, or two columns with %s. Use %s",
            Cell.quoted(line),
            line.replace(',', '.'),
            line.replace(",", " and "),
            Sheet.hint("decimalMark(',') for one column, or separator(',') for two.")));
  }

  private static boolean isLoneNumber(SheetRow row) {
    return row.fields() == 1 && !row.kind(0).isText();
  }

  /**
   * Spaces separate cells with words in them only where the rows agree, and a header or the numbers
   * bear it out. Anywhere else they are part of a cell.
   */
  private static boolean alignsWords(Sheet sheet) {
    List<SheetRow> rows = rowsOf(sheet);
    List<SheetRow> run = DataShape.lastRun(rows, SheetRow::hasNumber);
    if (run.isEmpty()) {
      return false;
    }
    List<SheetRow> lower = run.subList(run.size() / 2, run.size());
    int width = lower.get(0).fields();
    if (width < 2
        || 10 * lower.stream().filter(r -> r.fields() == width).count() < 9L * lower.size()) {
      return false;
    }
    int start = sheet.rows.indexOf(run.get(0));
    SheetRow above = start == 0 ? null : sheet.rows.get(start - 1);
    if (above != null && HeaderSplits.fitting(sheet, above, width) != null) {
      return true;
    }
    return lower.stream().allMatch(row -> row.count(Kind::isNumber) > 1)
        && (above == null || !linesUpAtGaps(sheet, above, width));
  }

  /** A header with wide gaps and fewer names shows that single spaces belong to the cells. */
  private static boolean linesUpAtGaps(Sheet sheet, SheetRow header, int width) {
    int names = sheet.lines.getOrDefault(header.number(), "").strip().split("\\s{2,}", -1).length;
    return sheet.separator == Sheet.SPACES && names > 1 && names < width - 1;
  }

  /**
   * How well a separator does. It is judged by the last run of rows with numbers, because what
   * stands above the data may be longer than they are, and separated in another way.
   */
  private record Trial(
      char separator, boolean isTable, int lastLineOfNumbers, long digits, int evenRows) {
    static Trial of(Sheet sheet) {
      List<SheetRow> rows = rowsOf(sheet);
      List<SheetRow> run = DataShape.lastRun(rows, row -> row.hasNumber() && isClean(sheet, row));
      List<SheetRow> lower = rows.subList(rows.size() / 2, rows.size());
      boolean isTable =
          isMostlySplit(sheet, lower) || (run.size() > 1 && isMostlySplit(sheet, run));
      int width = rows.isEmpty() ? 0 : rows.get(rows.size() - 1).fields();
      return new Trial(
          sheet.separator,
          isTable,
          run.isEmpty() ? 0 : sheet.lineOf(run.get(run.size() - 1)),
          run.stream().mapToLong(row -> digitsInNumbers(sheet, row)).sum(),
          sheet.isSpaced() ? 0 : (int) rows.stream().filter(r -> r.fields() == width).count());
    }

    private static boolean isMostlySplit(Sheet sheet, List<SheetRow> rows) {
      long split = rows.stream().filter(row -> row.fields() > 1 && isClean(sheet, row)).count();
      return split > 0 && 2 * split >= rows.size();
    }

    private static boolean isClean(Sheet sheet, SheetRow row) {
      if (!sheet.isSpaced()) {
        return !sheet.misquoted.get(row.number());
      }
      return !sheet.misquoted.get(row.number())
          && IntStream.range(0, row.extent())
              .noneMatch(c -> row.kind(c).isText() && !row.isQuoted(c));
    }

    /** Where commas part the cells, spaces do not group thousands: 1,5 200 is not 1 and 5200. */
    private static long digitsInNumbers(Sheet sheet, SheetRow row) {
      return IntStream.range(0, row.extent())
          .filter(c -> row.kind(c).isNumber())
          .filter(c -> sheet.separator != ',' || row.isQuoted(c) || !row.text(c).contains(" "))
          .mapToLong(c -> row.text(c).chars().filter(Character::isDigit).count())
          .sum();
    }
  }
}
