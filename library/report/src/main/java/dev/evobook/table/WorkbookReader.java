package dev.evobook.table;

import dev.evobook.table.Sheet.Row;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Reads the one sheet of an xlsx workbook that holds a table. */
final class WorkbookReader {
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.|General");
  private static final Pattern DATE_CODE = Pattern.compile("(?i)[ydh]|m+:s");

  private WorkbookReader() {}

  static boolean isWorkbook(byte[] bytes) {
    return bytes.length >= 8
        && (ReadableWorkbook.isOOXMLZipHeader(bytes) || ReadableWorkbook.isOLE2Header(bytes));
  }

  static Sheet read(String source, byte[] bytes, @Nullable String chosen) {
    List<String> names = new ArrayList<>();
    List<Sheet> sheets = new ArrayList<>();
    try (var workbook =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
      for (var sheet : workbook.getSheets().toList()) {
        names.add(sheet.getName());
        if (chosen == null
            ? sheet.getVisibility() == SheetVisibility.VISIBLE
            : sheet.getName().equalsIgnoreCase(chosen)) {
          List<Row> rows =
              sheet.read().stream().map(WorkbookReader::row).filter(r -> r.filled() > 0).toList();
          sheets.add(new Sheet(source + ", sheet " + sheet.getName(), Sheet.WORKBOOK, rows));
        }
      }
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException(
          source
              + " is not a readable xlsx workbook: it is damaged, has a password, or is in another"
              + " format such as xls or ods. Save it again as xlsx or CSV.",
          e);
    }
    List<Sheet> tables = sheets.stream().filter(WorkbookReader::hasNumbers).toList();
    List<Sheet> candidates =
        tables.isEmpty() ? sheets.stream().filter(s -> !s.rows().isEmpty()).toList() : tables;
    if (sheets.isEmpty() || candidates.size() > 1) {
      throw new IllegalArgumentException(
          source
              + (chosen == null ? " has several sheets with data" : " has no sheet " + chosen)
              + ". Choose one of "
              + names
              + " with "
              + Sheet.hint("sheet(name)."));
    }
    return candidates.isEmpty() ? sheets.get(0) : candidates.get(0);
  }

  private static boolean hasNumbers(Sheet sheet) {
    return sheet.rows().stream().flatMap(row -> row.cells().stream()).anyMatch(Cell::isNumber);
  }

  private static Row row(org.dhatim.fastexcel.reader.Row row) {
    return new Row(row.getRowNum(), row.stream().map(WorkbookReader::cell).toList());
  }

  private static Cell cell(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
    if (cell == null) {
      return Cell.EMPTY;
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal) {
      // From the raw text, because BigDecimal has no negative zero.
      return isDate(cell)
          ? Cell.ofText(dateText(cell.asDate()))
          : Cell.ofNumber(Double.parseDouble(cell.getRawValue()));
    }
    if (value == null && cell.getType() == CellType.FORMULA) {
      return Cell.ofText(
          "=" + cell.getFormula()); // never calculated, which is not the same as empty
    }
    Object shown = value == null ? cell.getRawValue() : value;
    return shown == null ? Cell.EMPTY : Cell.ofText(shown.toString());
  }

  private static boolean isDate(org.dhatim.fastexcel.reader.Cell cell) {
    Integer id = cell.getDataFormatId();
    String format = cell.getDataFormatString();
    boolean builtIn = id != null && ((id >= 14 && id <= 22) || (id >= 45 && id <= 47));
    return builtIn
        || (format != null && DATE_CODE.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }

  private static String dateText(LocalDateTime time) {
    if (time.getYear() < 1900) {
      return time.toLocalTime().toString();
    }
    return time.toLocalTime().equals(LocalTime.MIDNIGHT)
        ? time.toLocalDate().toString()
        : time.toString();
  }
}
