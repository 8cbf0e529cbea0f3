package dev.evobook.table;

import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.History;
import dev.evobook.study.StudyResults;
import java.nio.file.Path;
import java.util.Arrays;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Tablesaw tables of batches, histories and studies, and the files that tables live in.
 *
 * <pre>{@code
 * var problem = TestFunctions.sphere(5).seed(1).build();
 * SolutionBatch batch = problem.generateBatch(4);
 * Tables.write(batch, "batch.csv");
 * Tables.readBatch(problem, "batch.csv");
 * }</pre>
 */
public final class Tables {

  private Tables() {}

  /**
   * One row a solution: {@code id}, the variables with their units and the names of their choices,
   * the objectives, {@code name_violation} for each constraint, and a simulation's outputs. A
   * searcher's {@code evaluations()} also have {@code step}, {@code seconds} and {@code failure}.
   * What is not evaluated is missing.
   */
  public static Table of(SolutionBatch batch) {
    return new BatchTable(batch).table();
  }

  /** One row a step: every scalar of the status, then {@code seconds}. */
  public static Table of(History history) {
    int steps = history.size(); // taken once, because the search may be running
    var names = new ColumnNames();
    Table table = Table.create(history.name());
    for (String key : history.keys()) {
      ColumnNames.add(
          table, DoubleColumn.create(names.claim(key), Arrays.copyOf(history.column(key), steps)));
    }
    return table.addColumns(
        DoubleColumn.create(names.claim("seconds"), Arrays.copyOf(history.seconds(), steps)));
  }

  /** One row a run: problem, searcher, seed, evaluations, seconds and the final value. */
  public static Table of(StudyResults results) {
    return StudyTables.runs(results);
  }

  /**
   * One row for each problem and searcher: the median and quartiles of the final values, and {@code
   * p_holm} against the {@link StudyResults#best best} searcher, which {@code best} marks. Where
   * the optimum is known, also the runs that came within a precision of it and their expected
   * running time.
   */
  public static Table summary(StudyResults results, double precision) {
    return summary(results.withPrecision(precision));
  }

  /** The {@link #summary(StudyResults, double)} at the results' own precision, 1e-8 by default. */
  public static Table summary(StudyResults results) {
    return StudyTables.summary(results);
  }

  /**
   * One row a problem and one column a searcher, as text for a paper: the median result, starred if
   * it is the best, and +, = or − for a win, tie or loss against the baseline. Two last rows hold
   * the totals of those and the {@link StudyResults#meanRanks mean ranks}.
   *
   * @throws IllegalArgumentException if the study has no searcher of that name
   */
  public static Table comparison(StudyResults results, String baseline) {
    return StudyTables.comparison(results, baseline);
  }

  /** The {@link #comparison(StudyResults, String)} against the study's first searcher. */
  public static Table comparison(StudyResults results) {
    return comparison(results, results.searchers().get(0));
  }

  /**
   * Writes {@link #of(SolutionBatch)}. The ids let {@code tell} take the rows back in any order. A
   * document has the best row in bold.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public static Path write(SolutionBatch batch, Path path) {
    var table = new BatchTable(batch);
    return TableWriter.write(
        TableWriter.isDocument(path) ? table.withBest() : table.table(), table::isResult, path);
  }

  /**
   * See {@link #write(SolutionBatch, Path)}.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public static Path write(SolutionBatch batch, String path) {
    return write(batch, Path.of(path));
  }

  /**
   * Writes a table in the format of the extension, making missing folders. CSV, TSV and xlsx keep
   * every bit of a double. Markdown ({@code .md}), HTML and LaTeX ({@code .tex}) round numbers, and
   * show a boolean column named {@code best} by setting its true rows in bold.
   *
   * @return the file
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public static Path write(Table table, Path path) {
    return TableWriter.write(table, (row, column) -> false, path);
  }

  /**
   * See {@link #write(Table, Path)}.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public static Path write(Table table, String path) {
    return write(table, Path.of(path));
  }

  /**
   * Reads delimited text or an xlsx file, finding its encoding, separator, decimal mark and header.
   * A column of numbers becomes a {@code DoubleColumn} and any other a {@code StringColumn}.
   *
   * @throws IllegalArgumentException with the row and column, if the file is wrong or ambiguous
   */
  public static Table read(Path path, ReadOptions options) {
    return TableReader.read(path, options);
  }

  /**
   * See {@link #read(Path, ReadOptions)}.
   *
   * @throws IllegalArgumentException if the file is not a table, or is ambiguous
   */
  public static Table read(String path, ReadOptions options) {
    return read(Path.of(path), options);
  }

  /**
   * See {@link #read(Path, ReadOptions)}.
   *
   * @throws IllegalArgumentException if the file is not a table, or is ambiguous
   */
  public static Table read(Path path) {
    return read(path, ReadOptions.detect());
  }

  /**
   * See {@link #read(Path, ReadOptions)}.
   *
   * @throws IllegalArgumentException if the file is not a table, or is ambiguous
   */
  public static Table read(String path) {
    return read(Path.of(path));
  }

  /**
   * What {@link #read(Path, ReadOptions)} skipped and assumed, with the columns {@code where},
   * {@code what} and {@code text}. It is empty for a table that did not come straight from a file.
   */
  public static Table notes(Table read) {
    return (read instanceof NotedTable noted ? noted.notes() : new ReadNotes()).table();
  }

  /**
   * Reads solutions from any file that {@link #read(Path, ReadOptions)} takes. Columns are found by
   * name, in any order and letter case. A simulated problem keeps the others as outputs. An empty
   * eval means unevaluated, and {@code NaN} or a text under {@code failure} means that the
   * evaluation failed.
   *
   * @throws IllegalArgumentException with the row and column, if the file is wrong or ambiguous
   */
  public static SolutionBatch readBatch(Problem problem, Path path, ReadOptions options) {
    return BatchReader.read(problem, path, options);
  }

  /**
   * See {@link #readBatch(Problem, Path, ReadOptions)}.
   *
   * @throws IllegalArgumentException if the file is not a table, or does not fit the problem
   */
  public static SolutionBatch readBatch(Problem problem, String path, ReadOptions options) {
    return readBatch(problem, Path.of(path), options);
  }

  /**
   * See {@link #readBatch(Problem, Path, ReadOptions)}.
   *
   * @throws IllegalArgumentException if the file is not a table, or does not fit the problem
   */
  public static SolutionBatch readBatch(Problem problem, Path path) {
    return readBatch(problem, path, ReadOptions.detect());
  }

  /**
   * See {@link #readBatch(Problem, Path, ReadOptions)}.
   *
   * @throws IllegalArgumentException if the file is not a table, or does not fit the problem
   */
  public static SolutionBatch readBatch(Problem problem, String path) {
    return readBatch(problem, Path.of(path));
  }
}
