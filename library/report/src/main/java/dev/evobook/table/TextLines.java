package dev.evobook.table;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of a text, none of which may be longer than the limit. */
final class TextLines {
  private final Reader reader;
  private final ReadLimits limits;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private int count;
  private String ending = "";

  TextLines(Reader reader, ReadLimits limits) {
    this.reader = reader;
    this.limits = limits;
  }

  /** The next line without its ending, or null after the last. */
  @Nullable String next() throws IOException {
    if (!hasMore()) {
      return null;
    }
    count++;
    line.setLength(0);
    ending = "";
    while (ending.isEmpty() && hasMore()) {
      int from = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      line.append(buffer, from, at - from);
      limits.requireLine(line.length());
      if (at < end) {
        ending = buffer[at++] == '\n' ? "\n" : "\r";
      }
    }
    if (ending.equals("\r") && hasMore() && buffer[at] == '\n') {
      at++;
      ending = "\r\n";
    }
    return line.toString();
  }

  /** What ended the last line. */
  String ending() {
    return ending;
  }

  /** How many lines have been read. */
  int count() {
    return count;
  }

  private boolean hasMore() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, reader.read(buffer));
    }
    return at < end;
  }
}
