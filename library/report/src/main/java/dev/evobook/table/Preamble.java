package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.List;
import java.util.stream.IntStream;

/** Checks that what stands above a header is titles and settings, and no data. */
final class Preamble {
  private Preamble() {}

  /**
   * Under labels, a setting such as "Rate, 100" looks like data. It is none if an empty row and a
   * header follow, and it is not one of several rows under a header of their own.
   *
   * @return the index of that header, or 0
   */
  static int settingsEnd(Sheet sheet, DataShape shape) {
    List<SheetRow> rows = sheet.rows;
    int end = 0;
    boolean headed = false;
    int run = 0;
    for (int at = 0; shape.isLabelled() && at < rows.size() - 1 && run < 2; at++) {
      SheetRow row = rows.get(at);
      if (shape.fits(row)) {
        run += headed && !row.text(row.lead()).matches("(?s).*[:=]") ? 1 : 0;
      } else if (row.isWords() && shape.coverage(row) == shape.columns()) {
        end = sheet.followsGap(row) && !isRepeat(rows, at) ? at : end;
        headed = true;
        run = 0;
      }
    }
    return end;
  }

  private static boolean isRepeat(List<SheetRow> rows, int at) {
    return rows.subList(0, Math.min(at, 100)).stream().anyMatch(rows.get(at)::hasSameTexts);
  }

  static void requireNoTable(Sheet sheet, DataShape shape, SheetRow header) {
    List<SheetRow> above =
        sheet.rows.stream().takeWhile(r -> r.number() < header.number()).toList();
    int dataRows = sheet.rows.size() - above.size() - 1;
    for (int start = 0, end; start < above.size(); start = end) {
      SheetRow first = above.get(start);
      end = start + 1;
      while (end < above.size() && isAlike(first, above.get(end))) {
        end++;
      }
      int length = end - start;
      int values = first.count(Kind::isValue);
      boolean headed =
          start > 0
              && above.get(start - 1).isWords()
              && above.get(start - 1).extent() == first.extent();
      boolean isTable =
          first.startsWithWord()
              ? headed && ((length > 2 && values > 1) || (shape.isLabelled() && length > dataRows))
              : headed || (values > 1 && values == first.filled());
      if (isTable && length > 1 && values > 0) {
        throw sheet.error(
            String.format(
                "there is one table in rows %d to %d and another from row %d. Use %s",
                first.number(),
                above.get(end - 1).number(),
                header.number(),
                Sheet.hint(
                    String.format(
                        "lastRow(%d) for the first, or skipLines(%d) for the second.",
                        above.get(end - 1).number(),
                        header.filled() > 0 ? header.number() - 1 : header.number()))));
      }
    }
  }

  private static boolean isAlike(SheetRow one, SheetRow other) {
    return one.extent() == other.extent()
        && IntStream.range(0, one.extent())
            .allMatch(c -> one.kind(c).isValue() == other.kind(c).isValue());
  }
}
