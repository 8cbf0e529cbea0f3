package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.evobook.internal.support.Interrupts;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.QuoteMode;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a table in the format that a file's extension names. */
final class TableWriter {
  static final String APPLICATION = "Evobook";
  private static final int CELLS_HELD = 200_000;
  private static final int XLSX_TEXT = 32_767;
  private static final int XLSX_ROWS = 1_048_575;
  private static final int XLSX_COLUMNS = 16_384;

  private TableWriter() {}

  /** Whether the file is for people to read, not for a program or a spreadsheet. */
  static boolean isDocument(Path path) {
    return extension(path).matches("md|html?|tex");
  }

  private static String extension(Path path) {
    return String.valueOf(path.getFileName()).replaceFirst(".*\\.", "").toLowerCase(Locale.ROOT);
  }

  /** The cells in which a missing number is written as NaN, not left empty. */
  interface Failed {
    boolean test(int row, int column);
  }

  private interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static Path write(Table table, Failed failed, Path path) {
    Content content =
        switch (extension(path)) {
          case "csv" -> out -> delimited(table, failed, ',', out);
          case "tsv" -> out -> delimited(table, failed, '\t', out);
          case "xlsx" -> out -> workbook(table, failed, out);
          case "md" -> out -> out.write(Markup.markdown(table).getBytes(UTF_8));
          case "html", "htm" -> out -> out.write(Markup.html(table).getBytes(UTF_8));
          case "tex" -> out -> out.write(Latex.tabular(table).getBytes(UTF_8));
          default ->
              throw new IllegalArgumentException(
                  "Cannot tell the format of "
                      + path
                      + ". End its name in .csv, .tsv, .xlsx, .md, .html or .tex.");
        };
    try {
      replace(path.toAbsolutePath(), content);
      return path;
    } catch (IOException e) {
      Interrupts.check();
      throw new UncheckedIOException("Cannot write " + path + ": " + e, e);
    }
  }

  /** A failed write leaves the old file, which may hold results that were typed in. */
  private static void replace(Path path, Content content) throws IOException {
    Path folder = path.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path partial = path.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      try (var out = new BufferedOutputStream(Files.newOutputStream(partial))) {
        content.writeTo(out);
      }
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static void delimited(Table table, Failed failed, char separator, OutputStream out)
      throws IOException {
    List<Column<?>> columns = table.columns();
    var text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    // Without the mark, Excel reads UTF-8 in the local code page.
    if (!columns.stream().allMatch(TableWriter::isAscii)) {
      text.write('\uFEFF');
    }
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setRecordSeparator('\n').get();
    List<String> names = table.columnNames().stream().map(FormulaGuard::add).toList();
    // Quotes tell names such as 400 from a first row of data.
    boolean likeData = names.stream().anyMatch(name -> Cell.ofText(name).kind().isValue());
    (likeData ? format.builder().setQuoteMode(QuoteMode.ALL).get() : format)
        .printRecord(text, names.toArray());
    var printer = new CSVPrinter(text, format);
    for (int row = 0; row < table.rowCount(); row++) {
      Interrupts.check();
      for (int c = 0; c < columns.size(); c++) {
        Column<?> column = columns.get(c);
        String cell = column.isMissing(row) && failed.test(row, c) ? "NaN" : exact(column, row);
        printer.print(column instanceof NumericColumn ? cell : FormulaGuard.add(cell));
      }
      printer.println();
    }
    text.flush();
  }

  private static boolean isAscii(Column<?> column) {
    return Encodings.isAscii(column.name())
        && (column instanceof NumericColumn
            || IntStream.range(0, column.size())
                .allMatch(row -> Encodings.isAscii(exact(column, row))));
  }

  static String exact(Column<?> column, int row) {
    Object value = column.isMissing(row) ? null : column.get(row);
    if (value instanceof Double number) {
      return NumberText.exact(number);
    }
    return value == null ? "" : value.toString();
  }

  private static void workbook(Table table, Failed failed, OutputStream out) throws IOException {
    if (table.rowCount() > XLSX_ROWS || table.columnCount() > XLSX_COLUMNS) {
      throw new IllegalArgumentException(
          "A sheet holds "
              + XLSX_ROWS
              + " rows of "
              + XLSX_COLUMNS
              + " columns. Write a CSV file.");
    }
    List<Column<?>> columns = table.columns();
    try (var workbook = new Workbook(out, APPLICATION, "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Table");
      sheet.freezePane(0, 1);
      // From the right, since the library's row grows by a copy.
      for (int c = columns.size() - 1; c >= 0; c--) {
        sheet.value(0, c, columns.get(c).name());
        sheet.style(0, c).bold().set();
      }
      int rowsHeld = Math.max(2, CELLS_HELD / Math.max(1, columns.size()));
      for (int row = 0; row < table.rowCount(); row++) {
        Interrupts.check();
        for (int c = columns.size() - 1; c >= 0; c--) {
          writeCell(sheet, columns.get(c), row, c, failed);
        }
        if ((row + 1) % rowsHeld == 0) {
          sheet.flush();
        }
      }
    }
  }

  private static void writeCell(Worksheet sheet, Column<?> column, int row, int c, Failed failed) {
    if (column.isMissing(row)) {
      if (failed.test(row, c)) {
        sheet.value(row + 1, c, "NaN");
      }
    } else if (column.get(row) instanceof Number number && Double.isFinite(number.doubleValue())) {
      sheet.value(row + 1, c, number);
    } else {
      // A failure's message can be longer than a cell that Excel opens.
      String text = exact(column, row);
      sheet.value(
          row + 1, c, text.length() > XLSX_TEXT ? text.substring(0, XLSX_TEXT - 1) + "…" : text);
    }
  }
}
