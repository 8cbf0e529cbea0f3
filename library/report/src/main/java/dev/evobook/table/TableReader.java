package dev.evobook.table;

import dev.evobook.table.Sheet.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads a file of measurements into columns of doubles and of text. */
final class TableReader {
  private static final Pattern WITH_UNIT =
      Pattern.compile("-?\\p{Sc} ?-?[\\d.,]+|-?[\\d.,]+( ?[%°\\p{Sc}]| \\p{L})\\S*");

  private TableReader() {}

  static Sheet open(Path path, ReadOptions options) {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException("There is no file " + path.toAbsolutePath() + ".");
    }
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(path);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + path + ": " + e, e);
    }
    Sheet sheet =
        WorkbookReader.isWorkbook(bytes)
            ? WorkbookReader.read(path.toString(), bytes, options.sheet)
            : DelimitedReader.read(path.toString(), Encodings.decode(bytes, options.encoding));
    if (sheet.rows().isEmpty()) {
      throw sheet.error("there are no rows.");
    }
    return sheet;
  }

  static Table read(Path path, ReadOptions options) {
    Sheet sheet = open(path, options);
    Row chosen = Body.chosenHeader(sheet, options);
    Row header = chosen != null ? chosen : Header.find(sheet);
    var body = new Body(sheet, header, options);
    var names = new ColumnNames();
    var unused = new ArrayList<>(options.textColumns);
    Table table = Table.create(String.valueOf(path.getFileName()));
    for (int c : IntStream.range(0, sheet.width()).toArray()) {
      String given = body.text(header, c).replaceFirst(c == 0 ? "^# " : "^", "");
      if (given.isEmpty() && body.rows().stream().allMatch(row -> row.cell(c).isEmpty())) {
        continue;
      }
      String name = names.claim(given.isEmpty() ? Sheet.letters(c) : given);
      boolean asText = unused.removeIf(name::equalsIgnoreCase);
      table.addColumns(asText ? texts(body, c, name) : column(sheet, body, c, name));
    }
    if (!unused.isEmpty()) {
      throw sheet.error("no column " + unused + ". The columns are " + table.columnNames() + ".");
    }
    return table;
  }

  private static Column<?> column(Sheet sheet, Body body, int column, String name) {
    List<Row> texts = body.rows().stream().filter(row -> row.cell(column).isText()).toList();
    String keep = " To keep the column as text, use " + Sheet.hint("text(\"" + name + "\").");
    if (texts.isEmpty() || body.holdsNumbers(column)) {
      try {
        return DoubleColumn.create(name, body.numbers(column));
      } catch (IllegalArgumentException e) {
        throw texts.isEmpty() ? e : new IllegalArgumentException(e.getMessage() + keep);
      }
    }
    if (texts.stream().allMatch(row -> WITH_UNIT.matcher(row.cell(column).text()).matches())) {
      throw sheet.error(
          texts.get(0),
          column,
          Body.quoted(texts.get(0), column) + " has a unit. Move the unit to the header." + keep);
    }
    return texts(body, column, name);
  }

  private static StringColumn texts(Body body, int column, String name) {
    return StringColumn.create(name, body.rows().stream().map(row -> body.text(row, column)));
  }
}
