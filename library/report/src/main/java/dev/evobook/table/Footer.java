package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Takes the notes, totals and means from under the data. */
final class Footer {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt|Σ|∑):?");
  private static final Pattern MEAN = Pattern.compile("(?i)(mean|average|avg\\.?|mittelwert):?");
  private static final Pattern OTHER_STATISTIC =
      Pattern.compile("(?i)(median|min(imum)?|max(imum)?|count|n|sd|st(d\\.? ?)?dev\\.?|std):?");

  private Footer() {}

  static void remove(Sheet sheet, List<SheetRow> rows, ReadOptions options) {
    var tally = new ColumnTally(rows.stream().filter(SheetRow::hasValue).toList());
    int end = rows.size();
    while (end > 1 && rows.get(end - 1).isWords()) {
      end--;
    }
    // A row of words may be data with no numbers, so the notes start at the first that cannot be.
    while (end < rows.size() && !startsNotes(sheet, rows, end, tally)) {
      end++;
    }
    cut(sheet, rows, end, "skipped as a note under the data");
    end = rows.size();
    while (end > 0 && isSummary(rows.get(end - 1))) {
      end--;
    }
    if (end > 0 && end < rows.size() && summarizes(sheet, rows, end, options)) {
      cut(sheet, rows, end, "skipped as a summary of the rows above");
    } else if (rows.size() > 2) {
      noteUnmarkedTotal(
          sheet, rows.subList(0, rows.size() - 1), rows.get(rows.size() - 1), options);
    }
  }

  /** A row with no label, or one such as "Total nitrogen", may be data, so it stays. */
  private static void noteUnmarkedTotal(
      Sheet sheet, List<SheetRow> data, SheetRow last, ReadOptions options) {
    boolean mayBeTotal =
        last.lead() > data.get(data.size() - 1).lead()
            || TOTAL.matcher(last.text(last.lead())).lookingAt();
    if (mayBeTotal && last.hasNumber() && agrees(data, last, true, options)) {
      sheet.notes.ofRow(last, "kept, although it holds the sum of the rows above; see lastRow");
    }
  }

  private static void cut(Sheet sheet, List<SheetRow> rows, int end, String why) {
    List<SheetRow> footer = rows.subList(end, rows.size());
    footer.forEach(row -> sheet.notes.ofRow(row, why));
    footer.clear();
  }

  private static boolean startsNotes(Sheet sheet, List<SheetRow> rows, int at, ColumnTally tally) {
    SheetRow row = rows.get(at);
    SheetRow above = rows.get(at - 1);
    if (tally.width() == 0 || Character.isDigit(row.text(row.lead()).charAt(0))) {
      return false;
    }
    if (Header.isRule(row) && row.filled() == 1) {
      return true;
    }
    if (sheet.isSpaced()) {
      return row.fields() != above.fields() || sheet.followsGap(row);
    }
    if (row.filled() > 1 || row.lead() > above.lead()) {
      return sheet.followsGap(row) && !sheet.followsGap(above) && tally.holdsNumbers(row.lead());
    }
    boolean lacksSeparators =
        sheet.separator != Sheet.WORKBOOK
            && row.fields() == 1
            && at > 1
            && rows.get(at - 2).fields() > 1
            && row.text(0).contains(" ");
    return (sheet.followsGap(row) && (at == 1 || !sheet.followsGap(above)))
        || (above.filled() > 1 && (tally.holdsNumbers(row.lead()) || tally.holdsStamps(row.lead())))
        || (above.filled() > 1 && lacksSeparators);
  }

  private static boolean isSummary(SheetRow row) {
    return is(TOTAL, row) || is(MEAN, row) || is(OTHER_STATISTIC, row);
  }

  private static boolean is(Pattern label, SheetRow row) {
    return label.matcher(row.text(row.lead())).matches();
  }

  /** Only rows that say they are the total or the mean, and are. */
  private static boolean summarizes(
      Sheet sheet, List<SheetRow> rows, int end, ReadOptions options) {
    List<SheetRow> data = rows.subList(0, end);
    SheetRow total = null;
    for (SheetRow row : rows.subList(end, Math.min(rows.size(), end + 10))) {
      boolean isTotal = is(TOTAL, row);
      total = isTotal ? row : total;
      if ((isTotal || (is(MEAN, row) && end > 1)) && agrees(data, row, isTotal, options)) {
        return true;
      }
    }
    if (total == null) {
      return false;
    }
    throw sheet.error(
        String.format(
            "row %d is called %s, but does not hold the sums of the rows above. Use %s",
            total.number(),
            total.cell(total.lead()).quoted(),
            Sheet.hint(
                String.format(
                    "lastRow(%d) to leave it out, or lastRow(%d) to keep it.",
                    data.get(end - 1).number(), rows.get(rows.size() - 1).number()))));
  }

  /** One column is enough, because a row of totals often has a mean or a ratio in another. */
  private static boolean agrees(
      List<SheetRow> data, SheetRow summary, boolean isTotal, ReadOptions options) {
    String marks = options.decimalMark == null ? ".," : options.decimalMark.toString();
    int[] columns =
        IntStream.range(0, summary.extent()).filter(c -> summary.kind(c).isNumber()).toArray();
    return (isTotal && columns.length == 0)
        || Arrays.stream(columns)
            .limit(100)
            .anyMatch(
                c -> marks.chars().anyMatch(m -> agrees(data, summary, c, (char) m, isTotal)));
  }

  private static boolean agrees(
      List<SheetRow> data, SheetRow summary, int column, char mark, boolean isTotal) {
    double sum = 0;
    double rounding = 0;
    int count = 0;
    for (SheetRow row : data) {
      if (row.kind(column).isNumber()) {
        sum += row.cell(column).number(mark);
        rounding += rounding(row.cell(column), mark);
        count++;
      }
    }
    int divisor = isTotal ? 1 : count;
    double error = Math.abs(sum / divisor - summary.cell(column).number(mark));
    double allowed = (rounding + 1e-6 * Math.abs(sum)) / divisor;
    return count > 0 && error <= allowed + rounding(summary.cell(column), mark);
  }

  /** Half of the last digit that is shown. */
  private static double rounding(Cell cell, char mark) {
    String[] parts = cell.text().split("[eEdD]", -1);
    int at = parts[0].lastIndexOf(mark);
    long decimals = at < 0 ? 0 : parts[0].substring(at).chars().filter(Character::isDigit).count();
    Cell exponent = parts.length == 2 ? Cell.ofText(parts[1]) : Cell.EMPTY;
    double power = exponent.kind() == Kind.NUMBER ? exponent.number('.') : 0;
    return 0.5 * Math.pow(10, power - decimals);
  }
}
