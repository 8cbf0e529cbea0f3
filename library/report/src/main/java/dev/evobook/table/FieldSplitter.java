package dev.evobook.table;

import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells as RFC 4180 says. A CSV library will not do here: the reader has to know
 * which cells were quoted, pass over stray quotes in comments and notes, and stop a row at the
 * limit.
 */
final class FieldSplitter {
  private static final Pattern CODE_FENCE = Pattern.compile("```\\w*[ \\t]*");

  /** Text after a mark that cannot be the rest of an id, so that its quotes mean nothing. */
  private static final Pattern PROSE = Pattern.compile("\\s*#[\\s#]");

  /** A negative number fills its field in Fortran's formats, and touches the one before. */
  private static final Pattern TOUCHING = Pattern.compile("([EeDd][-+]\\d\\d)-(?=\\d?\\.\\d)");

  private static final int LINES_KEPT = 5000;

  private final TextLines lines;
  private final Sheet sheet;
  private final @Nullable String mark;
  private final SheetRow.Builder cells = new SheetRow.Builder();
  private String line = "";
  private int at;
  private int number;
  private boolean unclosed;

  /** Takes the rest of the lines. {@code mark} is the comment mark that the user named. */
  FieldSplitter(TextLines lines, Sheet sheet, @Nullable String mark) {
    this.lines = lines;
    this.sheet = sheet;
    this.mark = mark;
    number = lines.count();
  }

  /** Adds the rows that are not empty to the sheet, as far as the row of this number. */
  void splitUpTo(int lastRow) throws IOException {
    boolean more = true;
    while (more && number < lastRow) {
      more = next();
    }
  }

  private boolean next() throws IOException {
    String first = lines.next();
    if (first == null) {
      return false;
    }
    number++;
    if (first.startsWith("`") && CODE_FENCE.matcher(first).matches()) {
      return true;
    }
    line = sheet.separator == Sheet.SPACES ? TOUCHING.matcher(first).replaceAll("$1 -") : first;
    at = 0;
    skipSpaces();
    boolean marked = Comments.isMarked(line.substring(at), mark);
    boolean prose = marked && (mark != null || PROSE.matcher(line).lookingAt());
    SheetRow row = split(marked, !prose && !sheet.isSpaced());
    if (lines.count() > number && sheet.rows.size() <= LINES_KEPT) {
      sheet.linesAhead.put(number, lines.count() - number);
    }
    // One pair of quotes and nothing else is how programs write a row of missing values.
    if (row.filled() > 0 || (row.extent() == 1 && row.isQuoted(0))) {
      sheet.add(row);
      if (marked) {
        sheet.marked.set(number);
      }
      if (sheet.rows.size() <= LINES_KEPT && (marked || row.count(Cell.Kind::isText) > 0)) {
        sheet.lines.put(number, first);
      }
    }
    return !unclosed;
  }

  /** The row in which a quote opened that the text never closed, or 0. */
  int unclosedRow() {
    return unclosed ? number : 0;
  }

  private SheetRow split(boolean marked, boolean mayGoOn) throws IOException {
    boolean afterNumber = false;
    while (true) {
      skipSpaces();
      boolean remark = !marked && startsRemark(afterNumber);
      if (sheet.isSpaced() && (at == line.length() || remark)) {
        return cells.finish(number);
      }
      String inQuotes = line.startsWith("\"", at) ? quoted(mayGoOn) : null;
      String rest = unquoted(marked);
      if (inQuotes != null && !rest.isBlank()) {
        sheet.misquoted.set(number);
      }
      Cell cell = Cell.ofText(FormulaGuard.remove(inQuotes == null ? rest : inQuotes + rest));
      cells.add(cell, inQuotes != null);
      afterNumber = cell.kind().isNumber();
      sheet.limits().requireColumns(cells.fields());
      if (at == line.length()) {
        return cells.finish(number);
      }
      at++;
    }
  }

  /** Whether a comment starts here, after the values of its line. */
  private boolean startsRemark(boolean afterNumber) {
    if (mark == null) {
      return afterNumber && line.startsWith("# ", at);
    }
    return !mark.isEmpty() && at > 0 && isBlank(line.charAt(at - 1)) && line.startsWith(mark, at);
  }

  private String unquoted(boolean marked) {
    int from = at;
    for (; at < line.length() && !isSeparator(); at++) {
      if (mark != null && !marked && startsRemark(false)) {
        line = line.substring(0, at);
        break;
      }
    }
    return line.substring(from, at);
  }

  /** The text up to the closing quote, or null if the quote is just a character. */
  private @Nullable String quoted(boolean mayGoOn) throws IOException {
    var text = new StringBuilder();
    int from = at + 1;
    while (true) {
      int quote = line.indexOf('"', from);
      if (quote >= 0) {
        text.append(line, from, quote);
        if (!line.startsWith("\"\"", quote)) {
          at = quote + 1;
          return text.toString();
        }
        text.append('"');
        from = quote + 2;
      } else if (!mayGoOn) {
        return null;
      } else {
        text.append(line, from, line.length()).append(lines.ending());
        String next = lines.next();
        unclosed = next == null;
        line = next == null ? "\"" : next;
        from = 0;
        sheet.limits().requireLine((long) cells.length() + text.length() + line.length());
      }
    }
  }

  private boolean isSeparator() {
    char c = line.charAt(at);
    return switch (sheet.separator) {
      case Sheet.SPACES -> isBlank(c);
      case Sheet.GAPS ->
          c == '\t' || (c == ' ' && at + 1 < line.length() && isBlank(line.charAt(at + 1)));
      default -> c == sheet.separator;
    };
  }

  private void skipSpaces() {
    while (at < line.length()
        && isBlank(line.charAt(at))
        && (sheet.isSpaced() || line.charAt(at) != sheet.separator)) {
      at++;
    }
  }

  private static boolean isBlank(char c) {
    return c == ' ' || c == '\t';
  }
}
