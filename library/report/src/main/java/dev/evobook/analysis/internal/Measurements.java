package dev.evobook.analysis.internal;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The evaluations that are analysed, as plain columns in users' units. */
public final class Measurements {
  private final SolutionBatch batch;
  private final Schema schema;
  private final double[][] values;
  private final int ownRows;
  private final String note;
  private final @Nullable Problem problem;

  /**
   * Keeps a copy of the evaluated solutions.
   *
   * @param extra evaluations that the analysis made, which follow the run's own
   * @param note what the run's record lacks; empty if nothing
   * @param problem if it is known, for testing its requirements
   */
  public Measurements(
      SolutionBatch run, @Nullable SolutionBatch extra, String note, @Nullable Problem problem) {
    SolutionBatch own = evaluated(run);
    this.batch = extra == null ? own.copy() : own.concat(evaluated(extra));
    this.schema = Facades.open(batch).schema();
    this.values = batch.toDoubleArray();
    this.ownRows = own.size() > 0 ? own.size() : values.length;
    this.note = note;
    this.problem = problem;
    if (values.length == 0) {
      throw new IllegalArgumentException(
          "There is nothing to analyse, since no solution is evaluated. Run the search, or call"
              + " problem.evaluate(batch), first.");
    }
  }

  private static SolutionBatch evaluated(SolutionBatch batch) {
    Rows rows = Facades.open(batch);
    return batch.select(
        IntStream.range(0, rows.size())
            .filter(
                row ->
                    rows.isEvaluated(row)
                        && !(rows.isRejected(row) && Double.isNaN(rows.eval(row, 0))))
            .toArray());
  }

  public int size() {
    return values.length;
  }

  /** How many of the first rows are the run's own. */
  public int ownRows() {
    return ownRows;
  }

  String note() {
    return note;
  }

  public Schema schema() {
    return schema;
  }

  public SolutionBatch batch() {
    return batch;
  }

  public List<Variable> variables() {
    return schema.variables();
  }

  public double[] values(int row) {
    return values[row];
  }

  public IntStream rows() {
    return IntStream.range(0, size());
  }

  /** The index of a variable, or an error that lists them. */
  public int indexOf(String variable) {
    int index = schema.variableNames().indexOf(variable);
    if (index < 0) {
      throw new IllegalArgumentException(
          "There is no variable \""
              + variable
              + "\". The variables are "
              + Phrases.list(schema.variableNames())
              + ".");
    }
    return index;
  }

  /** The objectives, and the other outputs that are numbers. */
  public List<String> outputNames() {
    return Stream.concat(
            schema.objectiveNames().stream(),
            batch.outputNames().stream()
                .filter(name -> rows().anyMatch(row -> !Double.isNaN(batch.output(row, name)))))
        .toList();
  }

  public double[] output(String name) {
    return rows().mapToDouble(row -> batch.output(row, name)).toArray();
  }

  public boolean failed(int row) {
    return IntStream.range(0, schema.objectives())
        .anyMatch(i -> !Double.isFinite(batch.eval(row, i)));
  }

  public boolean feasible(int row) {
    return !failed(row) && batch.isFeasible(row);
  }

  public double cost(int row, int objective) {
    return schema.sign(objective) * batch.eval(row, objective);
  }

  public double violation(int row) {
    return IntStream.range(0, schema.constraints()).mapToDouble(c -> batch.violation(row, c)).sum();
  }

  /** The best of the first rows: feasible before infeasible, and failed last. */
  public int best(int objective, int count) {
    return IntStream.range(0, count)
        .boxed()
        .min(
            Comparator.comparing(this::failed)
                .thenComparingDouble(this::violation)
                .thenComparingDouble(row -> cost(row, objective)))
        .orElseThrow();
  }

  /** For each of the run's own rows the best feasible row up to it, or -1 if there is none yet. */
  public int[] leaders(int objective) {
    int[] leaders = new int[ownRows];
    for (int row = 0, leader = -1; row < ownRows; row++) {
      boolean better =
          feasible(row) && (leader < 0 || cost(row, objective) < cost(leader, objective));
      leader = better ? row : leader;
      leaders[row] = leader;
    }
    return leaders;
  }

  /** Which evaluation each of the run's own rows was. Only ids tell that in a thinned record. */
  public double[] numbers() {
    return IntStream.range(0, ownRows)
        .mapToDouble(row -> note.isEmpty() ? row + 1 : batch.id(row))
        .toArray();
  }

  /** The whole space, given the best row. */
  Scope space(int best) {
    return problem == null
        ? Scope.whole(variables(), List.of(values))
        : Scope.whole(problem, values[best]);
  }

  /** Whether the rows come from a search, in the order of its steps. */
  boolean isRun() {
    return ownRows > 1
        && batch.step(ownRows - 1) > batch.step(0)
        && IntStream.range(1, ownRows).allMatch(row -> batch.step(row) >= batch.step(row - 1));
  }

  /** A batch does not say so, but no other evaluations hold each index once every time. */
  boolean isPermutation() {
    double[] identity = IntStream.range(0, schema.length()).asDoubleStream().toArray();
    return problem != null
        ? Facades.open(problem).domain().isPermutation()
        : identity.length > 2
            && Arrays.stream(values)
                .allMatch(x -> Arrays.equals(Arrays.stream(x).sorted().toArray(), identity));
  }

  /** For each solution whether it fails that requirement; false if the problem is not known. */
  boolean[] rejects(int constraint, List<double[]> solutions) {
    boolean[] rejected = new boolean[solutions.size()];
    if (problem != null) {
      Rows rows = Facades.open(problem.batchOf(solutions.toArray(double[][]::new)));
      int[] unused =
          Facades.open(problem)
              .feasibility()
              .meetingRequirements(rows, IntStream.range(0, rows.size()).toArray());
      IntStream.range(0, rows.size())
          .forEach(row -> rejected[row] = rows.excess(row, constraint) > 0);
    }
    return rejected;
  }
}
