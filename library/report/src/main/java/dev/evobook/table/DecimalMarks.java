package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Settles what 1.234 and 1,234 mean, from the other numbers in their column or file. */
final class DecimalMarks {
  private final Sheet sheet;
  private final ColumnTally tally;
  private final @Nullable Character chosen;
  private final @Nullable Character fileMark;
  private final BitSet hasComma = new BitSet();
  private final BitSet noted = new BitSet();

  DecimalMarks(Sheet sheet, List<SheetRow> rows, ColumnTally tally, ReadOptions options) {
    this.sheet = sheet;
    this.tally = tally;
    chosen = options.decimalMark;
    fileMark = shown(anywhere(Kind.POINT), anywhere(Kind.COMMA));
    for (SheetRow row : rows) {
      int extent = row.contains(',') ? row.extent() : 0;
      for (int c = 0; c < extent; c++) {
        if (row.kind(c).isNumber() && row.text(c).contains(",")) {
          hasComma.set(c);
        }
      }
    }
    if (chosen == null && fileMark != null && fileMark == ',') {
      sheet.notes.ofFile("read with decimal commas");
    }
  }

  private boolean anywhere(Kind kind) {
    return IntStream.range(0, tally.width()).anyMatch(c -> tally.count(c, kind) > 0);
  }

  /** The decimal mark that some cells prove and none contradicts. */
  private static @Nullable Character shown(boolean point, boolean comma) {
    if (point == comma) {
      return null;
    }
    return point ? '.' : ',';
  }

  /** The value of a cell that is a number; NaN if it is none with the mark that the user chose. */
  double number(SheetRow row, int column) {
    Cell cell = row.cell(column);
    if (chosen != null) {
      return cell.number(chosen);
    }
    if (cell.kind() != Kind.EITHER) {
      return cell.number(cell.kind() == Kind.COMMA ? ',' : '.');
    }
    Character own = shown(tally.count(column, Kind.POINT) > 0, tally.count(column, Kind.COMMA) > 0);
    Character mark = own != null ? own : fileMark;
    if (mark != null) {
      return cell.number(mark);
    }
    // Semicolons are the sign of a locale in which 1.234 may be a thousand and more.
    if (sheet.separator != ';' && !hasComma.get(column)) {
      if (!noted.get(column)) {
        noted.set(column);
        sheet.notes.ofColumn(column, "the point before three digits is taken as a decimal point");
      }
      return cell.number('.');
    }
    throw sheet.error(
        row,
        column,
        String.format(
            "%s could be %s or %s. Say which with %s",
            cell.quoted(),
            NumberText.exact(cell.number('.')),
            NumberText.exact(cell.number(',')),
            Sheet.hint("decimalMark('.') or decimalMark(',').")));
  }
}
