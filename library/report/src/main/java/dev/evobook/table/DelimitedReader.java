package dev.evobook.table;

import dev.evobook.internal.support.Console;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Reads a text file's rows and cells. */
final class DelimitedReader {
  private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=(.)\"?[ ,;\\t]*");
  private static final int SAMPLE_LINES = 5000;
  private static final int SAMPLE_CHARACTERS = 500_000;
  private static final int FEWEST_SAMPLE_LINES = 3;

  private DelimitedReader() {}

  static Sheet read(Path path, ReadOptions options) throws IOException {
    String source = path.toString();
    var limits = new ReadLimits(source);
    if (options.sheet != null) {
      Console.notice(source + " is text and has no sheets, so sheet(name) has no effect.");
    }
    Charset charset = Encodings.of(path, options.encoding, limits);
    String sample;
    try (Reader reader = Encodings.open(path, charset)) {
      sample = sample(skip(new TextLines(reader, limits), options.skipLines));
    }
    if (sample.indexOf(0) >= 0) {
      throw new IllegalArgumentException(
          source
              + " holds zero bytes, so it is damaged, or neither text nor an xlsx workbook. Save it as CSV, TSV or xlsx.");
    }
    var declared = SEPARATOR_LINE.matcher(sample.lines().findFirst().orElse(""));
    boolean isDeclared = declared.matches();
    char separator;
    if (options.separator != null) {
      separator = options.separator;
    } else {
      separator =
          isDeclared ? declared.group(1).charAt(0) : Separators.detect(source, sample, options);
    }
    var sheet = new Sheet(source, separator, limits);
    try (Reader reader = Encodings.open(path, charset)) {
      TextLines lines = skip(new TextLines(reader, limits), options.skipLines);
      var splitter = new FieldSplitter(skip(lines, isDeclared ? 1 : 0), sheet, options.comment);
      splitter.splitUpTo(options.lastRow);
      if (splitter.unclosedRow() > 0) {
        throw misquoted(sheet, splitter.unclosedRow());
      }
    }
    if (options.encoding == null && !charset.name().startsWith("UTF")) {
      sheet.notes.ofFile("read in the encoding " + charset.name());
    }
    return sheet;
  }

  static IllegalArgumentException misquoted(Sheet sheet, int row) {
    return sheet.error(
        "row "
            + row
            + " has a quote that is not closed, or text after a closing quote."
            + " Inside quotes, write a quote twice.");
  }

  /** The rows of a text in memory, up to the first that cannot be split. */
  static Sheet split(String source, String text, char separator, ReadOptions options) {
    var limits = new ReadLimits(source);
    var sheet = new Sheet(source, separator, limits);
    try {
      new FieldSplitter(new TextLines(new StringReader(text), limits), sheet, options.comment)
          .splitUpTo(options.lastRow - options.skipLines);
    } catch (IOException e) {
      throw new AssertionError("A string can always be read.", e);
    }
    return sheet;
  }

  private static TextLines skip(TextLines lines, int count) throws IOException {
    int skipped = 0;
    while (skipped < count && lines.next() != null) {
      skipped++;
    }
    return lines;
  }

  private static String sample(TextLines lines) throws IOException {
    var sample = new StringBuilder();
    int taken = 0;
    while (taken < FEWEST_SAMPLE_LINES
        || (taken < SAMPLE_LINES && sample.length() < SAMPLE_CHARACTERS)) {
      String line = lines.next();
      if (line == null) {
        break;
      }
      if (!line.isBlank() || sample.length() < SAMPLE_CHARACTERS) {
        sample.append(line).append('\n');
      }
      taken += line.isBlank() ? 0 : 1;
    }
    return sample.toString();
  }
}
