package dev.evobook.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ways to read a line as column names. A header is often written by hand or by another part of
 * a program, with a comment mark before it or with other separators than its rows have.
 */
final class HeaderSplits {
  /** A comment mark, or a label such as "Data:". */
  private static final Pattern PREFIX = Pattern.compile("[^\\p{L}\\d\\s\"(\\[]{1,3}|\\p{L}+:");

  /** A mark that is part of the name, as in "# of runs". */
  private static final Pattern COUNT_SIGN = Pattern.compile("#( of .*)?");

  private static final List<Pattern> SEPARATORS =
      Stream.of("\\s++(?![(\\[])", "\\t|\\s{2,}", "[,;]", "\\s+").map(Pattern::compile).toList();

  private HeaderSplits() {}

  /** A row's names, one for each of so many cells; null if no reading gives that. */
  static @Nullable SheetRow fitting(Sheet sheet, SheetRow row, int fields) {
    return all(sheet, row)
        .filter(names -> names.fields() == fields || names.extent() == fields)
        .findFirst()
        .orElse(null);
  }

  /** The readings with the sheet's own separator, and then with others where that may be meant. */
  static Stream<SheetRow> all(Sheet sheet, SheetRow row) {
    if (!sheet.isSpaced() && !(sheet.marked.get(row.number()) && row.fields() == 1)) {
      return own(sheet, row);
    }
    String whole = sheet.lines.getOrDefault(row.number(), "").strip();
    String line = sheet.marked.get(row.number()) ? withoutMark(whole) : whole;
    Stream<SheetRow> others =
        SEPARATORS.stream()
            .map(separator -> SheetRow.of(row.number(), List.of(separator.split(line, -1))))
            .filter(names -> names.filled() > 0)
            .flatMap(HeaderSplits::withAndWithoutPrefix);
    // Commas between the names belong to none of them.
    boolean listed = sheet.isSpaced() && !row.isQuoted(0) && line.contains(", ");
    return listed
        ? Stream.concat(others.filter(names -> !names.contains(',')), own(sheet, row))
        : Stream.concat(own(sheet, row), others);
  }

  private static Stream<SheetRow> own(Sheet sheet, SheetRow row) {
    if (!sheet.marked.get(row.number())) {
      return withAndWithoutPrefix(row);
    }
    List<String> names = new ArrayList<>(row.texts());
    String first = withoutMark(names.get(0));
    if (sheet.isSpaced() && first.isEmpty()) {
      names.remove(0);
    } else if (!COUNT_SIGN.matcher(names.get(0)).matches()) {
      names.set(0, first.replaceFirst("^\"(.*)\"$", "$1"));
    }
    return withAndWithoutPrefix(SheetRow.of(row.number(), names));
  }

  /** The row as names, whether or not they fit. */
  static SheetRow plain(Sheet sheet, SheetRow row) {
    return own(sheet, row).findFirst().orElseThrow();
  }

  private static Stream<SheetRow> withAndWithoutPrefix(SheetRow names) {
    if (names.fields() < 2 || !PREFIX.matcher(names.text(0)).matches()) {
      return Stream.of(names);
    }
    return Stream.of(names, SheetRow.of(names.number(), names.texts().subList(1, names.fields())));
  }

  /** The text after the run of signs that a comment starts with. */
  private static String withoutMark(String text) {
    int end = 0;
    while (end < text.length() && text.charAt(end) == text.charAt(0)) {
      end++;
    }
    return text.substring(end).strip();
  }
}
