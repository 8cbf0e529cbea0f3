package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.UUID;
import java.util.function.IntPredicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Writes a table in the format that a file's extension names. */
final class TableWriter {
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

  /**
   * In the rows that {@code failed} accepts, a missing number is written as NaN, not left empty.
   */
  static Path write(Table table, IntPredicate failed, Path path) {
    try {
      byte[] bytes =
          switch (extension(path)) {
            case "csv" -> delimited(table, failed, ',');
            case "tsv" -> delimited(table, failed, '\t');
            case "xlsx" -> workbook(table, failed);
            case "md" -> Markup.markdown(table).getBytes(UTF_8);
            case "html", "htm" -> Markup.html(table).getBytes(UTF_8);
            case "tex" -> Latex.tabular(table).getBytes(UTF_8);
            default ->
                throw new IllegalArgumentException(
                    "Cannot tell the format of "
                        + path
                        + ". End its name in .csv, .tsv, .xlsx, .md, .html or .tex.");
          };
      replace(path.toAbsolutePath(), bytes);
      return path;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + path + ": " + e, e);
    }
  }

  /** A failed write leaves the old file, which may hold results that were typed in. */
  private static void replace(Path path, byte[] bytes) throws IOException {
    Path folder = path.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path partial = path.resolveSibling("." + UUID.randomUUID() + ".part");
    try {
      Files.write(partial, bytes);
      Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private static byte[] delimited(Table table, IntPredicate failed, char separator)
      throws IOException {
    var text = new StringBuilder();
    CSVFormat format =
        CSVFormat.RFC4180.builder().setDelimiter(separator).setRecordSeparator('\n').get();
    try (var printer = new CSVPrinter(text, format)) {
      printer.printRecord(table.columnNames().stream().map(FormulaGuard::add).toList());
      for (int row = 0; row < table.rowCount(); row++) {
        for (Column<?> column : table.columns()) {
          String cell = column.isMissing(row) && failed.test(row) ? "NaN" : exact(column, row);
          printer.print(column instanceof NumericColumn ? cell : FormulaGuard.add(cell));
        }
        printer.println();
      }
    }
    // Without the mark, Excel reads UTF-8 in the local code page.
    boolean ascii = text.chars().allMatch(c -> c < 128);
    return ((ascii ? "" : "\uFEFF") + text).getBytes(UTF_8);
  }

  static String exact(Column<?> column, int row) {
    Object value = column.isMissing(row) ? null : column.get(row);
    if (value instanceof Double number) {
      return NumberText.exact(number);
    }
    return value == null ? "" : value.toString();
  }

  private static byte[] workbook(Table table, IntPredicate failed) throws IOException {
    if (table.rowCount() > XLSX_ROWS || table.columnCount() > XLSX_COLUMNS) {
      throw new IllegalArgumentException(
          "A sheet holds "
              + XLSX_ROWS
              + " rows of "
              + XLSX_COLUMNS
              + " columns. Write a CSV file.");
    }
    var bytes = new ByteArrayOutputStream();
    try (var workbook = new Workbook(bytes, "Evobook", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Table");
      sheet.freezePane(0, 1);
      for (int c = 0; c < table.columnCount(); c++) {
        Column<?> column = table.column(c);
        sheet.value(0, c, column.name());
        sheet.style(0, c).bold().set();
        for (int row = 0; row < table.rowCount(); row++) {
          if (column.isMissing(row)) {
            if (failed.test(row)) {
              sheet.value(row + 1, c, "NaN");
            }
          } else if (column.get(row) instanceof Number number
              && Double.isFinite(number.doubleValue())) {
            sheet.value(row + 1, c, number);
          } else {
            sheet.value(row + 1, c, exact(column, row));
          }
        }
      }
    }
    return bytes.toByteArray();
  }
}
