package dev.evobook.table;

import dev.evobook.internal.support.Interrupts;
import dev.evobook.table.Cell.Kind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Reads a file of measurements into columns of doubles and of text. */
final class TableReader {
  private static final Pattern WITH_UNIT =
      Pattern.compile("-?\\p{Sc} ?-?[\\d.,]++|-?[\\d.,]++( ?[%°\\p{Sc}]| \\p{L})\\S*");

  private static final Pattern UNSPLIT =
      Pattern.compile("[-+(]?\\.?\\d[^ ]*+ (.* )?[-+(]?\\d*\\.\\d\\S*");

  private TableReader() {}

  /** The rows of a file, with its comments set apart. */
  static Sheet open(Path path, ReadOptions options) {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException("There is no file " + path.toAbsolutePath() + ".");
    }
    Sheet sheet;
    try {
      new ReadLimits(path.toString()).requireBytes(Files.size(path));
      sheet =
          WorkbookReader.isWorkbook(path)
              ? WorkbookReader.read(path, options)
              : DelimitedReader.read(path, options);
    } catch (IOException e) {
      Interrupts.check();
      throw new UncheckedIOException("Cannot read " + path + ": " + e, e);
    }
    Comments.separate(sheet, options);
    if (sheet.rows.isEmpty()) {
      throw sheet.error(
          "there are no rows"
              + (sheet.comments.isEmpty() ? "" : " but comments")
              + (options.skipLines == 0 ? "." : " after line " + options.skipLines + "."));
    }
    if (options.skipLines > 0) {
      sheet.notes.ofRows(1, options.skipLines, "skipped by skipLines", "");
    }
    return sheet;
  }

  /** All that a read allocates is its own, so memory is free again once it has failed. */
  static <T> T withinMemory(Path path, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (OutOfMemoryError e) {
      throw new ReadLimits(path.toString()).outOfMemory();
    }
  }

  static Table read(Path path, ReadOptions options) {
    return withinMemory(path, () -> table(path, options));
  }

  private static Table table(Path path, ReadOptions options) {
    Sheet sheet = open(path, options);
    SheetRow header = new Header(sheet).find(options);
    var body = new Body(sheet, header, options);
    var names = new ColumnNames();
    Set<String> unused = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    unused.addAll(options.textColumns);
    Table table = new NotedTable(String.valueOf(path.getFileName()), sheet.notes);
    for (int c : body.columns()) {
      Interrupts.check();
      String given = body.text(header, c);
      String name = names.claim(given.isEmpty() ? Sheet.letters(c) : given);
      if (header.filled() > 0 && !name.equals(given)) {
        sheet.notes.ofColumn(
            c,
            given.isEmpty()
                ? "has no name, and takes its letter"
                : "numbered, as its name is taken");
      }
      ColumnNames.add(
          table, unused.remove(name) ? texts(body, c, name) : column(sheet, body, c, name));
    }
    if (!unused.isEmpty()) {
      throw sheet.error(
          "no column "
              + unused
              + ". The columns are "
              + ColumnNames.some(table.columnNames())
              + ".");
    }
    return table;
  }

  private static Column<?> column(Sheet sheet, Body body, int column, String name) {
    ColumnTally tally = body.tally();
    String keep = " To keep the column as text, use " + Sheet.hint("text(\"" + name + "\").");
    if (tally.texts(column) == 0 || tally.holdsNumbers(column)) {
      try {
        return DoubleColumn.create(name, body.numbers(column));
      } catch (IllegalArgumentException e) {
        throw tally.texts(column) == 0 ? e : new IllegalArgumentException(e.getMessage() + keep);
      }
    }
    if (tally.count(column, Kind.FORMULA) > 0) {
      body.rows().forEach(row -> body.requireCalculated(row, column));
    }
    List<SheetRow> texts = body.rows().stream().filter(row -> row.kind(column).isText()).toList();
    if (texts.stream().allMatch(row -> WITH_UNIT.matcher(row.text(column)).matches())) {
      throw sheet.error(
          texts.get(0),
          column,
          texts.get(0).cell(column).quoted() + " has a unit. Move the unit to the header." + keep);
    }
    if (tally.width() == 1
        && texts.stream()
            .allMatch(row -> row.kind(0) == Kind.WORD && UNSPLIT.matcher(row.text(0)).matches())) {
      throw sheet.error(
          texts.get(0),
          column,
          texts.get(0).cell(column).quoted()
              + " looks like several cells, but they do not fit the names, or are no plain numbers."
              + " Use "
              + Sheet.hint("separator(' ') to split them.")
              + keep);
    }
    if (tally.numbers(column) > 0) {
      sheet.notes.ofColumn(column, "kept as text, because most of its cells are no numbers");
    }
    return texts(body, column, name);
  }

  private static StringColumn texts(Body body, int column, String name) {
    return StringColumn.create(name, body.rows().stream().map(row -> body.text(row, column)));
  }
}
