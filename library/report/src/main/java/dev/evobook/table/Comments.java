package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the lines that were commented out from rows whose first cell starts with {@code #}. */
final class Comments {
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NV|[A-Z]+(/0)?[!?]|#{2,}(?=[,;\\t]\\S))(?![\\p{L}\\d])");
  private static final Pattern ID = Pattern.compile("#[^\\s#]");

  private Comments() {}

  /** Whether a line starts with the user's mark, or with {@code #} if the user named none. */
  static boolean isMarked(String line, @Nullable String mark) {
    if (mark != null) {
      return !mark.isEmpty() && line.startsWith(mark);
    }
    return line.startsWith("#") && !SPREADSHEET_ERROR.matcher(line).lookingAt();
  }

  /** Moves the comments out of the sheet's rows. */
  static void separate(Sheet sheet, ReadOptions options) {
    if (sheet.marked.isEmpty()) {
      return;
    }
    Predicate<SheetRow> isData = options.comment != null ? row -> false : dataRule(sheet);
    for (SheetRow row : sheet.rows) {
      if (isMarked(sheet, row) && isData.test(row)) {
        sheet.marked.clear(row.number());
      } else if (isMarked(sheet, row)) {
        sheet.comments.add(row);
      }
    }
    sheet.rows.removeIf(row -> isMarked(sheet, row));
  }

  private static boolean isMarked(Sheet sheet, SheetRow row) {
    return sheet.marked.get(row.number());
  }

  private static Predicate<SheetRow> dataRule(Sheet sheet) {
    List<SheetRow> plain = sheet.rows.stream().filter(row -> !isMarked(sheet, row)).toList();
    if (plain.isEmpty()) {
      return row -> false;
    }
    int top = plain.get(0).number();
    SheetRow last = plain.get(plain.size() - 1);
    SheetRow model = plain.stream().filter(SheetRow::hasValue).reduce((a, b) -> b).orElse(null);
    Predicate<SheetRow> fitsUnderLast =
        row -> row.number() > last.number() && row.fields() == last.fields() && row.hasValue();
    if (last.isWords() && sheet.rows.stream().anyMatch(fitsUnderLast)) {
      // No row under the header lacks the mark, so it is part of their ids.
      return row -> row.number() > last.number() && (fitsUnderLast.test(row) || hasId(row, last));
    }
    if (model == null) {
      return row -> row.number() > top && hasId(row, last);
    }
    return row -> {
      boolean mayBeData =
          row.number() > top && model.kind(0) == Kind.WORD && row.hasValue() && hasId(row, model);
      if (mayBeData && sheet.separator != Sheet.WORKBOOK) {
        throw sheet.error(
            row,
            0,
            row.cell(0).quoted()
                + " could be a name, or a row that was commented out. Use "
                + Sheet.hint("comment(\"#\") to skip such rows, or comment(\"\") to keep them."));
      }
      return mayBeData;
    };
  }

  private static boolean hasId(SheetRow row, SheetRow model) {
    return row.fields() == model.fields() && ID.matcher(row.text(0)).lookingAt();
  }
}
