package dev.evobook.table;

import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.table.BatchColumns.Name;
import dev.evobook.table.Sheet.Row;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a problem's solutions, and what is known of their results, from a file. */
final class BatchReader {
  private static final double LARGEST_EXACT_WHOLE = 0x1p53;

  private final Problem problem;
  private final BatchColumns columns;
  private final BatchHeader header;
  private final Sheet sheet;
  private final Body body;

  private BatchReader(Problem problem, Path path, ReadOptions options) {
    this.problem = problem;
    columns =
        BatchColumns.of(
            problem.variableNames(), problem.objectiveNames(), problem.constraintNames());
    header = orByPosition(findHeader(path, options, columns), columns);
    sheet = header.sheet();
    requireColumns(header, columns);
    body = new Body(sheet, header.row(), options);
  }

  static SolutionBatch read(Problem problem, Path path, ReadOptions options) {
    return new BatchReader(problem, path, options).batch();
  }

  /** The problem's names show which code page a file is in, where the file itself does not. */
  private static BatchHeader findHeader(Path path, ReadOptions options, BatchColumns columns) {
    Sheet sheet = TableReader.open(path, options);
    BatchHeader best = BatchHeader.find(sheet, columns, Body.chosenHeader(sheet, options));
    boolean garbled =
        sheet.rows().stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(cell -> cell.text().indexOf(Encodings.UNKNOWN) >= 0);
    for (String page :
        garbled && options.encoding == null ? Encodings.CODE_PAGES : List.<String>of()) {
      if (best.positions().size() < columns.all().size() && Charset.isSupported(page)) {
        Sheet other = TableReader.open(path, options.encoding(page));
        BatchHeader found = BatchHeader.find(other, columns, Body.chosenHeader(other, options));
        best = found.positions().size() > best.positions().size() ? found : best;
      }
    }
    return best;
  }

  /** A file of bare numbers, one column a variable, needs no names. */
  private static BatchHeader orByPosition(BatchHeader header, BatchColumns columns) {
    Sheet sheet = header.sheet();
    List<Name> variables = columns.variables();
    boolean bare =
        sheet.rows().stream()
            .allMatch(
                row ->
                    row.filled() == variables.size()
                        && row.cells().stream().noneMatch(Cell::isText));
    if (!header.positions().isEmpty() || !bare) {
      return header;
    }
    Map<Name, Integer> positions = new HashMap<>();
    variables.forEach(name -> positions.put(name, positions.size()));
    return new BatchHeader(sheet, Header.NONE, positions, -1);
  }

  private static void requireColumns(BatchHeader header, BatchColumns columns) {
    Sheet sheet = header.sheet();
    Row row = header.row();
    List<String> missing =
        columns.variables().stream().filter(n -> header.position(n) < 0).map(Name::label).toList();
    if (!missing.isEmpty()) {
      List<String> found = row.cells().stream().map(Cell::text).toList();
      throw sheet.error(
          String.format(
              "no column for %s. Row %d has %s. Name the columns after the problem's variables.",
              some(missing), row.number(), some(found)));
    }
    if (header.twice() >= 0) {
      throw sheet.error(
          row,
          header.twice(),
          Body.quoted(row, header.twice()) + " names a second column. Rename or delete one.");
    }
    String next = "x" + columns.variables().size();
    for (int c = 0; c < row.cells().size(); c++) {
      if (row.cell(c).text().equalsIgnoreCase(next)
          && columns.variables().get(0).given().equals("x0")
          && !header.positions().containsValue(c)) {
        throw sheet.error(row, c, "the problem has no variable " + next + ". Is this its file?");
      }
    }
  }

  private static String some(List<String> names) {
    String first = String.join(", ", names.subList(0, Math.min(8, names.size())));
    return names.size() > 8 ? first + " and " + (names.size() - 8) + " more" : first;
  }

  private SolutionBatch batch() {
    if (body.rows().isEmpty()) {
      throw sheet.error("there are no solutions under the header.");
    }
    double[][] values = block(columns.variables());
    double[][] evals = block(columns.objectives());
    double[][] violations = block(columns.violations());
    requireWithinBounds(values);
    int[] evaluated = IntStream.range(0, values.length).filter(this::isEvaluated).toArray();
    IntStream.of(evaluated).forEach(row -> requireWholeResult(row, evals[row], violations[row]));
    SolutionBatch batch = problem.batchOf(values);
    if (evaluated.length > 0) {
      batch
          .select(evaluated)
          .setEvals(IntStream.of(evaluated).mapToObj(row -> evals[row]).toArray(double[][]::new));
    }
    if (!columns.violations().isEmpty()) {
      batch.setViolations(violations);
    }
    int idColumn = header.position(columns.id());
    if (idColumn >= 0 && body.holdsNumbers(idColumn)) {
      batch.setIds(ids(idColumn));
    }
    return batch;
  }

  /** Rows by names, with NaN for an empty cell or an absent column. */
  private double[][] block(List<Name> names) {
    double[][] block = new double[body.rows().size()][names.size()];
    for (int j = 0; j < names.size(); j++) {
      int column = header.position(names.get(j));
      double[] numbers = column < 0 ? null : body.numbers(column);
      for (int i = 0; i < block.length; i++) {
        block[i][j] = numbers == null ? Double.NaN : numbers[i];
      }
    }
    return block;
  }

  private void requireWithinBounds(double[][] values) {
    double[] lower = problem.lowerBounds();
    double[] upper = problem.upperBounds();
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < lower.length; j++) {
        Name name = columns.variables().get(j);
        double value = values[i][j];
        if (!Double.isFinite(value)) {
          throw error(i, name, name.label() + " needs a finite value in every row.");
        }
        // Compared as floats, so that a FLOAT32 value on its bound comes back in.
        if ((float) value < (float) lower[j] || (float) value > (float) upper[j]) {
          throw error(
              i,
              name,
              String.format(
                  "%s is %s, outside its bounds of %s to %s.",
                  name.label(),
                  NumberText.exact(value),
                  NumberText.exact(lower[j]),
                  NumberText.exact(upper[j])));
        }
        values[i][j] = Math.max(lower[j], Math.min(upper[j], value));
      }
    }
  }

  private boolean isEvaluated(int row) {
    return columns.objectives().stream().anyMatch(name -> isGiven(row, name));
  }

  private boolean isGiven(int row, Name name) {
    int column = header.position(name);
    Cell cell = column < 0 ? Cell.EMPTY : body.rows().get(row).cell(column);
    return cell.isNumber() || cell.text().equalsIgnoreCase("NaN");
  }

  /** Half a result would pass for a failed or infeasible solution. */
  private void requireWholeResult(int row, double[] evals, double[] violations) {
    if (Arrays.stream(evals).allMatch(Double::isNaN)) {
      return;
    }
    for (Name name :
        Stream.concat(columns.objectives().stream(), columns.violations().stream()).toList()) {
      if (header.position(name) < 0) {
        throw sheet.error(
            "there are evals, but no column for "
                + name.label()
                + ". Add it, or delete the evals.");
      }
      if (!isGiven(row, name)) {
        throw error(
            row,
            name,
            name.label() + " is empty, but the row has an eval. Give all of its results or none.");
      }
    }
    for (int j = 0; j < violations.length; j++) {
      if (violations[j] < 0) {
        throw error(
            row, columns.violations().get(j), "a violation is 0 if met, and never negative.");
      }
    }
  }

  private long[] ids(int column) {
    double[] numbers = body.numbers(column);
    for (int i = 0; i < numbers.length; i++) {
      if (numbers[i] != Math.rint(numbers[i]) || Math.abs(numbers[i]) > LARGEST_EXACT_WHOLE) {
        throw error(i, columns.id(), "an id is a whole number. Restore it, or delete the column.");
      }
    }
    return Arrays.stream(numbers).mapToLong(id -> (long) id).toArray();
  }

  private IllegalArgumentException error(int row, Name name, String message) {
    return sheet.error(body.rows().get(row), header.position(name), message);
  }
}
