package dev.evobook.table;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.support.Console;
import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.table.BatchColumns.Name;
import dev.evobook.table.Cell.Kind;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads a problem's solutions, and what is known of their results, from a file. */
final class BatchReader {
  private static final double LARGEST_EXACT_WHOLE = 0x1p53;

  private final Problem problem;
  private final Evaluation evaluation;
  private final BatchColumns columns;
  private final BatchHeader header;
  private final Sheet sheet;
  private final Body body;

  private BatchReader(Problem problem, Path path, ReadOptions options) {
    this.problem = problem;
    evaluation = Facades.open(problem);
    columns = new BatchColumns(evaluation.schema(), true);
    header = orByPosition(findHeader(path, options, columns), columns, options);
    sheet = header.sheet();
    requireColumns(header, columns);
    body = new Body(sheet, header.row(), options);
  }

  static SolutionBatch read(Problem problem, Path path, ReadOptions options) {
    return TableReader.withinMemory(path, () -> new BatchReader(problem, path, options).batch());
  }

  /** The problem's names show which code page a file is in, where the file itself does not. */
  private static BatchHeader findHeader(Path path, ReadOptions options, BatchColumns columns) {
    Sheet sheet = TableReader.open(path, options);
    BatchHeader best = BatchHeader.find(sheet, columns, options);
    boolean garbled = options.encoding == null && best.row().contains(Encodings.UNKNOWN);
    garbled |=
        options.encoding == null
            && best.positions().isEmpty()
            && sheet.rows.stream().anyMatch(row -> row.contains(Encodings.UNKNOWN));
    for (String page : garbled ? Encodings.CODE_PAGES : List.<String>of()) {
      if (Charset.isSupported(page)) {
        Sheet other = TableReader.open(path, options.encoding(page));
        BatchHeader found = BatchHeader.find(other, columns, options);
        best = found.positions().size() > best.positions().size() ? found : best;
      }
    }
    return best;
  }

  /** A file of bare numbers, one column a variable, needs no names. */
  private static BatchHeader orByPosition(
      BatchHeader header, BatchColumns columns, ReadOptions options) {
    Sheet sheet = header.sheet();
    List<Name> variables = columns.variables;
    List<SheetRow> rows =
        options.headerRow == null
            ? sheet.rows
            : sheet.rows.stream().filter(row -> row.number() > header.row().number()).toList();
    if (!header.positions().isEmpty()
        || rows.isEmpty()
        || rows.stream()
            .anyMatch(r -> r.filled() != variables.size() || r.count(Kind::isText) > 0)) {
      return header;
    }
    if (options.headerRow == null
        && NumberedHeader.countsColumns(sheet, 0)
        && !rows.stream().allMatch(row -> row.count(kind -> kind == Kind.NUMBER) == row.filled())) {
      throw NumberedHeader.undecided(sheet, rows.get(0));
    }
    Map<Name, Integer> positions = new HashMap<>();
    variables.forEach(name -> positions.put(name, rows.get(0).lead() + positions.size()));
    return new BatchHeader(sheet, Header.none(rows.get(0).number() - 1), positions, -1);
  }

  private static void requireColumns(BatchHeader header, BatchColumns columns) {
    Sheet sheet = header.sheet();
    SheetRow row = header.row();
    List<String> missing =
        columns.variables.stream().filter(n -> header.position(n) < 0).map(Name::label).toList();
    if (!missing.isEmpty()) {
      throw sheet.error(
          String.format(
              "no column for %s. %s Name the columns after the problem's variables.",
              ColumnNames.some(missing), header.found()));
    }
    if (header.twice() >= 0) {
      throw sheet.error(
          row,
          header.twice(),
          row.cell(header.twice()).quoted() + " names a second column. Rename or delete one.");
    }
    for (Name name : columns.variables) {
      if (header.hasOtherUnit(name)) {
        throw sheet.error(
            row,
            header.position(name),
            String.format(
                "%s is in another unit than the problem's %s. Convert the column, and rename it.",
                row.cell(header.position(name)).quoted(), name.label()));
      }
    }
    String next = "x" + columns.variables.size();
    for (int c = 0; c < row.extent(); c++) {
      if (row.text(c).equalsIgnoreCase(next)
          && columns.variables.get(0).given().equals("x0")
          && !header.positions().containsValue(c)) {
        throw sheet.error(row, c, "the problem has no variable " + next + ". Is this its file?");
      }
    }
  }

  private SolutionBatch batch() {
    if (body.rows().isEmpty()) {
      throw sheet.error("there are no solutions under the header.");
    }
    SolutionBatch batch =
        problem.batchOf(new VariableCells(evaluation.domain(), columns, header, body).values());
    int idColumn = header.position(columns.id);
    boolean hasIds = idColumn >= 0 && body.tally().holdsNumbers(idColumn);
    if (hasIds) {
      batch.setIds(ids(idColumn));
    }
    new ResultCells(evaluation, columns, header, body).fill(Facades.open(batch));
    Facades.open(batch)
        .provenance()
        .setGaps(new Provenance.Gaps(hasIds ? "" : noIds(idColumn), noEvals()));
    String skipped = sheet.notes.below(header.row().number());
    if (!skipped.isEmpty()) {
      Console.notice("In " + sheet.source + ":" + skipped);
    }
    return batch;
  }

  private String noIds(int column) {
    return sheet.source
        + (column < 0
            ? " has no column \"" + columns.id.label() + "\""
            : " has no numbers in its column \"" + columns.id.label() + "\"")
        + ", by which tell knows the solutions that it asked for. "
        + header.found()
        + " Put the ids back, or give results that were not asked for to a builder's startFrom.";
  }

  private String noEvals() {
    List<String> missing =
        columns.objectives.stream()
            .filter(name -> header.position(name) < 0)
            .map(name -> Cell.quoted(name.label()))
            .toList();
    return missing.isEmpty()
        ? ""
        : sheet.source
            + " has no column "
            + ColumnNames.some(missing)
            + " for the results. "
            + header.found();
  }

  private long[] ids(int column) {
    double[] numbers = body.numbers(column);
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] != Math.rint(numbers[i]) || Math.abs(numbers[i]) > LARGEST_EXACT_WHOLE) {
        throw sheet.error(
            body.rows().get(i),
            column,
            "an id is a whole number. Restore it, or delete the column.");
      }
    }
    return Arrays.stream(numbers).mapToLong(id -> (long) id).toArray();
  }
}
