package dev.evobook.table;

import dev.evobook.table.Cell.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the row of column names among the titles, settings and units above the data. Where there
 * are no names, the header is an empty row that stands above the first row of data.
 */
final class Header {
  private static final Pattern UNIT =
      Pattern.compile(
          "|[-%#°]|\\[.*]|\\(.*\\)|°[CF]|deg( ?[CF])?|rad|min|h|sec|ppm|bar|psi|rpm|dB|bits|[oO]hm"
              + "|[nµμumcdkMG]?(m|g|s|l|L|A|K|N|J|W|V|Ω|Pa|Hz|mol|Wh)[²³23]?(/\\S+| vs\\..*)?");
  private static final Pattern RULE = Pattern.compile("|[-=_:+|]{2,}");

  private final Sheet sheet;
  private final List<SheetRow> rows;
  private final DataShape shape;

  Header(Sheet sheet) {
    this.sheet = sheet;
    rows = sheet.rows;
    shape = new DataShape(sheet);
  }

  static SheetRow none(int number) {
    return SheetRow.of(number, List.of());
  }

  /** The row that the options name, or else the one that the sheet shows. */
  SheetRow find(ReadOptions options) {
    if (options.headerRow != null) {
      return options.headerRow == 0 ? none(0) : fitted(chosen(sheet, options.headerRow));
    }
    int first = firstData();
    if (first == rows.size()) {
      int most = rows.stream().mapToInt(SheetRow::filled).max().orElse(0);
      return rows.stream().filter(row -> row.filled() == most).findFirst().orElseThrow();
    }
    // Over one column of data, the name that pandas gives to a series is half of its row.
    if (first > 0
        && !rows.get(first - 1).isWords()
        && NumberedHeader.isOne(sheet, shape, first - 1)) {
      first--;
    }
    SheetRow names = namesAbove(first);
    SheetRow header = names != null ? names : NumberedHeader.orNone(sheet, shape, first);
    Preamble.requireNoTable(sheet, shape, header);
    return header;
  }

  static SheetRow chosen(Sheet sheet, int number) {
    return Stream.concat(sheet.rows.stream(), sheet.comments.stream())
        .filter(row -> row.number() == number)
        .findFirst()
        .orElseThrow(
            () -> sheet.error("row " + number + " is empty or skipped, so it is not the header."));
  }

  /** A row's names, each above its own column. */
  SheetRow fitted(SheetRow row) {
    SheetRow fit = fit(row);
    if (fit != null) {
      return fit;
    }
    if (sheet.isSpaced() && shape.hasValues()) {
      throw misfit(row);
    }
    return HeaderSplits.plain(sheet, row);
  }

  /** How many cells a row of data has. */
  int fields() {
    return shape.fields();
  }

  private @Nullable SheetRow fit(SheetRow row) {
    if (sheet.separator == Sheet.WORKBOOK) {
      SheetRow names = HeaderSplits.plain(sheet, row);
      return shape.coverage(names) == shape.columns() ? names : null;
    }
    SheetRow fit = HeaderSplits.fitting(sheet, row, shape.fields());
    if (fit != null || !hasRowNames(row)) {
      return fit;
    }
    List<String> names = new ArrayList<>(row.texts());
    names.add(0, "");
    return SheetRow.of(row.number(), names);
  }

  /** R writes no name above its row names, which are in quotes or count the rows. */
  private boolean hasRowNames(SheetRow header) {
    if (header.fields() != shape.fields() - 1 || sheet.marked.get(header.number())) {
      return false;
    }
    List<SheetRow> below = rows.stream().filter(row -> row.number() > header.number()).toList();
    if (below.isEmpty() || below.stream().anyMatch(row -> row.fields() != shape.fields())) {
      return false;
    }
    if (header.isQuoted(0) && below.stream().allMatch(row -> row.isQuoted(0))) {
      return below.stream().map(row -> row.text(0)).distinct().count() == below.size();
    }
    int start = below.get(0).text(0).equals("0") ? 0 : 1;
    return sheet.separator != ','
        && header.fields() > 1
        && IntStream.range(0, below.size())
            .allMatch(i -> below.get(i).text(0).equals(Integer.toString(start + i)));
  }

  private IllegalArgumentException misfit(SheetRow row) {
    return sheet.error(
        String.format(
            "row %d, %s, does not give one name to each of the %d columns. Put quotes around names"
                + " with spaces, add a name for a column of row names, or pass over the row with %s",
            row.number(),
            row.preview(),
            shape.fields(),
            Sheet.hint("skipLines(" + row.number() + ").")));
  }

  private int firstData() {
    int first = shape.hasValues() ? Preamble.settingsEnd(sheet, shape) : rows.size();
    while (first < rows.size() && !isData(rows.get(first))) {
      first++;
    }
    return first;
  }

  private boolean isData(SheetRow row) {
    return shape.fits(row) && (!sheet.isSpaced() || row.fields() == shape.fields());
  }

  private @Nullable SheetRow namesAbove(int first) {
    int best = sheet.isSpaced() ? nearestNames(first) : mostNames(first);
    SheetRow row = best < 0 ? null : rows.get(best);
    SheetRow fit = row == null ? null : fit(row);
    if (row == null || isUnits(row) || (fit == null && shape.coverage(row) < shape.columns())) {
      SheetRow commented = commentAbove(row != null && isUnits(row) ? best : first);
      if (commented != null) {
        return commented;
      }
    }
    if (row == null || (fit == null && NumberedHeader.isOne(sheet, shape, first))) {
      return null;
    }
    if (fit == null && sheet.isSpaced()) {
      if (row.fields() > 1 && best == first - 1 && !sheet.followsGap(rows.get(first))) {
        throw misfit(row);
      }
      return null;
    }
    // Between spaces, a title of the right length looks as much like names as a comment does.
    SheetRow rival = sheet.isSpaced() && sheet.precedesGap(row) ? commentAbove(first) : null;
    if (rival != null && !isUnits(rival)) {
      throw eitherHeader(row, rival, "");
    }
    return fitted(rows.get(withoutRival(best)));
  }

  /** Between spaces a line of prose has as many cells as any header, so only the nearest counts. */
  private int nearestNames(int first) {
    int at = first - 1;
    while (at >= 0 && (isRule(rows.get(at)) || isDamagedData(rows.get(at)))) {
      at--;
    }
    boolean underNames = at > 0 && isUnits(rows.get(at)) && fit(rows.get(at)) == null;
    return underNames ? at - 1 : at;
  }

  private boolean isDamagedData(SheetRow row) {
    return shape.valuesIn(row) > 0 && (row.fields() == shape.fields() || !row.startsWithWord());
  }

  /** The row that names most of the columns; of equals, the nearest. */
  private int mostNames(int first) {
    int best = -1;
    int most = 0;
    for (int at = first - 1; at >= 0; at--) {
      SheetRow row = rows.get(at);
      int named = mayBeNames(row) ? namesIn(row) : 0;
      if (named > most) {
        best = at;
        most = named;
      }
    }
    return best;
  }

  /** An unnamed index, as pandas writes it, does not count against a header. */
  private int namesIn(SheetRow row) {
    int named = shape.coverage(row);
    return named > 0 && row.kind(shape.lead()) == Kind.EMPTY && !isUnits(row) ? named + 1 : named;
  }

  private boolean mayBeNames(SheetRow row) {
    if (shape.valuesIn(row) > 0 || isRule(row) || row.count(Kind::isText) == 0) {
      return false;
    }
    if (sheet.isSpaced()) {
      return fit(row) != null;
    }
    boolean besideIndex = row.lead() == shape.lead() + 1 && shape.columns() == 2;
    return row.filled() > 1
        || shape.columns() == 1
        || besideIndex
        || (row.isQuoted(0) && shape.fields() == 2 && row.number() == 1 && hasRowNames(row));
  }

  /** The header, unless the row above could be it as well. */
  private int withoutRival(int lower) {
    int upper = lower - 1;
    // Under labels, the lower row may be data whose numbers are all mistyped.
    while (upper > 0
        && shape.isLabelled()
        && !shape.conflicts(rows.get(upper))
        && !sheet.followsGap(rows.get(upper))) {
      upper--;
    }
    if (upper < 0 || sheet.followsGap(rows.get(lower)) || !mayBeNames(rows.get(upper))) {
      return lower;
    }
    SheetRow rival = rows.get(upper);
    if (isUnits(rows.get(lower), rival) && upper == lower - 1) {
      return upper;
    }
    if (!shape.conflicts(rival) || shape.coverage(rival) < shape.coverage(rows.get(lower))) {
      return lower;
    }
    SheetRow row = rows.get(lower);
    int word =
        IntStream.range(0, row.extent())
            .filter(c -> shape.holdsValues(c) && row.kind(c).isText())
            .findFirst()
            .orElse(row.lead());
    String orData =
        String.format(
            " If row %d is data, correct or empty its %s, which is not a number.",
            row.number(), row.cell(word).quoted());
    throw eitherHeader(rival, row, shape.isLabelled() ? orData : "");
  }

  private IllegalArgumentException eitherHeader(SheetRow upper, SheetRow lower, String more) {
    return sheet.error(
        String.format(
            "rows %d and %d could each be the header. Choose one with %s",
            upper.number(), lower.number(), Sheet.hint("headerRow(n).") + more));
  }

  /** NumPy and many others write the names as the last comment before the data. */
  private @Nullable SheetRow commentAbove(int index) {
    int top = index;
    while (top > 0
        && shape.valuesIn(rows.get(top - 1)) > 0
        && !shape.conflicts(rows.get(top - 1))) {
      top--;
    }
    int after = top == 0 ? 0 : rows.get(top - 1).number();
    for (int at = sheet.comments.size() - 1; at >= 0; at--) {
      SheetRow comment = sheet.comments.get(at);
      if (comment.number() > after && comment.number() < rows.get(top).number()) {
        SheetRow names = fit(comment);
        SheetRow shown = names != null ? names : HeaderSplits.plain(sheet, comment);
        boolean isUnitsOfNames =
            at > 0
                && isUnits(shown)
                && isBracketed(shown)
                && fit(sheet.comments.get(at - 1)) != null;
        boolean isBare = comment.filled() == 1 && comment.text(0).chars().distinct().count() == 1;
        if (!isBare && !isRule(shown) && !isUnitsOfNames && shape.valuesIn(shown) == 0) {
          return names;
        }
      }
    }
    return null;
  }

  /** Letters such as m and g may be names as well as units; in brackets they are not. */
  private static boolean isBracketed(SheetRow row) {
    return row.contains('[') || row.contains('(');
  }

  private static boolean isUnits(SheetRow row) {
    return isUnits(row, none(0));
  }

  /** A wide row of units may hold a few that are not known, and a merged cell repeats its name. */
  static boolean isUnits(SheetRow row, SheetRow names) {
    if (row.hasValue() || row.filled() == 0) {
      return false;
    }
    long others =
        IntStream.range(0, row.extent())
            .filter(c -> !UNIT.matcher(row.text(c)).matches() && !row.text(c).equals(names.text(c)))
            .count();
    return 4 * others <= row.filled() && (others == 0 || names.filled() > 0);
  }

  /** A line that is drawn under or over the names. */
  static boolean isRule(SheetRow row) {
    return row.filled() > 0
        && IntStream.range(0, row.extent()).allMatch(c -> RULE.matcher(row.text(c)).matches());
  }
}
