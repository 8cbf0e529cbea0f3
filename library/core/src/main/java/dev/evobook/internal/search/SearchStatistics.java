package dev.evobook.internal.search;

import dev.evobook.internal.batch.DetailColumns;
import dev.evobook.internal.batch.Details;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.call.TimeLimit;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A searcher's counts and extremes, and the status keys that every searcher has. */
final class SearchStatistics implements Stateful {
  private final Schema schema;
  private final Evaluation.Setup setup;
  private final String[][] keys;
  private final EvaluatedRows[] best;
  private final Details[] bestDetails;
  private boolean bestIsOutside;
  private double[] worstCost;
  private long steps;
  private long evaluations;
  private long failures;

  SearchStatistics(Evaluation.Setup setup) {
    this.setup = setup;
    this.schema = setup.domain().schema();
    int objectives = schema.objectives();
    keys = new String[objectives][];
    Arrays.setAll(
        keys,
        objective ->
            Stream.of("mean_eval", "median_eval", "pop_best_eval", "best_eval", "worst_eval")
                .map(key -> objectives == 1 ? key : "obj" + objective + "_" + key)
                .toArray(String[]::new));
    best = new EvaluatedRows[objectives];
    Arrays.fill(best, EvaluatedRows.empty(schema));
    bestDetails = new Details[objectives];
    Arrays.fill(bestDetails, Details.NONE);
    worstCost = new double[objectives];
    Arrays.fill(worstCost, Double.NaN);
  }

  long steps() {
    return steps;
  }

  long evaluations() {
    return evaluations;
  }

  /** One solution, or none before the first step. */
  EvaluatedRows best(int objective) {
    return best[objective];
  }

  Details bestDetails(int objective) {
    return bestDetails[objective];
  }

  /** Counts a step, and the solutions that it paid for. */
  void count(EvaluatedRows paid, Rows rows, boolean edited) {
    steps++;
    evaluations += paid.size();
    failures += paid.size() - (long) paid.succeeded().sum();
    consider(paid, rows, edited);
  }

  /**
   * A solution outside the domain, which only an edit can be, is the best only if there is no
   * other.
   */
  void consider(EvaluatedRows solutions, Rows rows, boolean edited) {
    if (solutions.size() == 0) {
      return;
    }
    int[] valid = edited ? setup.domain().contains(solutions.values()).nonzero().toInts() : null;
    boolean inside = valid == null || valid.length > 0;
    boolean hadBest = hasBest();
    boolean some = valid != null && inside && valid.length < solutions.size();
    EvaluatedRows told = some && valid != null ? solutions.take(valid) : solutions;
    Rows source = some && valid != null ? rows.select(valid) : rows;
    for (int objective = 0;
        objective < best.length && (inside || bestIsOutside || !hadBest);
        objective++) {
      Matrix costs = told.costs(objective);
      double worst = costs.largest();
      worst = Double.isNaN(worst) ? costs.rowsWhere(costs.isNumber()).largest() : worst;
      if (worst > worstCost[objective]
          || (Double.isNaN(worstCost[objective]) && costs.isNumber().sum() > 0)) {
        worstCost[objective] = worst;
      }
      int row = told.best(objective);
      if (best[objective].size() == 0
          || (inside && bestIsOutside)
          || beatsBest(told, row, objective)) {
        best[objective] = told.take(row).retain();
        bestDetails[objective] = source.details(row);
      }
    }
    bestIsOutside = !inside && (bestIsOutside || !hadBest);
  }

  /** With no constraints, two costs that differ settle it. */
  private boolean beatsBest(EvaluatedRows solutions, int row, int objective) {
    double lead =
        schema.constraints() > 0
            ? 0
            : best[objective].costs(objective).at(0) - solutions.costs(objective).at(row);
    return lead > 0
        || (!(lead < 0) && solutions.take(row).beat(best[objective], objective).at(0) != 0);
  }

  boolean hasBest() {
    return best[0].size() > 0;
  }

  /** Keeps the counts alone. */
  void forgetSolutions() {
    Arrays.fill(best, EvaluatedRows.empty(schema));
    Arrays.fill(worstCost, Double.NaN);
  }

  StatusEntries describe(EvaluatedRows population) {
    StatusEntries status = new StatusEntries();
    status.number("iter", (double) steps);
    status.number("evaluations", (double) evaluations);
    List<Supplier<Matrix>> sorts = new ArrayList<>();
    IntStream.range(0, best.length)
        .forEach(objective -> sorts.add(() -> population.order(objective)));
    List<Matrix> orders = schema.backend().together(population.size(), sorts);
    for (int objective = 0; objective < best.length; objective++) {
      describeObjective(status, population, objective, orders.get(objective));
    }
    if (best.length > 1) {
      status.number("front_size", population.firstFront().rows());
    }
    if (schema.constraints() > 0) {
      status.number("feasible_share", population.violations().not().sum() / population.size());
      status.number(
          "best_violation", best[0].size() == 0 ? Double.NaN : best[0].violations().at(0));
    }
    if (setup.tolerant()) {
      status.number("failures", (double) failures);
    }
    if (setup.timeLimit() != null) {
      status.number("stuck_threads", TimeLimit.stuckThreads());
    }
    return status;
  }

  /** The mean and the median leave NaN out. */
  private void describeObjective(
      StatusEntries status, EvaluatedRows population, int objective, Matrix order) {
    Matrix evals = population.evals().column(objective);
    Matrix byEval = schema.constraints() == 0 ? order : population.costs(objective).order();
    int count = (int) evals.isNumber().sum();
    Matrix sorted = evals.take(byEval).rowRange(0, count);
    String[] key = keys[objective];
    status.number(key[0], sorted.sum() / count);
    status.number(
        key[1],
        count == 0 ? Double.NaN : sorted.at((count - 1) / 2) / 2 + sorted.at(count / 2) / 2);
    status.number(key[2], count == 0 ? Double.NaN : evals.at((int) order.at(0)));
    status.number(
        key[3], best[objective].size() == 0 ? Double.NaN : best[objective].evals().at(objective));
    status.number(key[4], schema.sign(objective) * worstCost[objective]);
  }

  @Override
  public void visit(State state) {
    steps = state.whole("steps", steps);
    evaluations = state.whole("evaluations", evaluations);
    failures = state.whole("failures", failures);
    worstCost = state.numbers("worst_cost", worstCost);
    for (int objective = 0; objective < best.length; objective++) {
      best[objective] = best[objective].visit(state.within("best." + objective));
    }
    if (state.has("best_is_outside")) {
      bestIsOutside = state.flag("best_is_outside", bestIsOutside);
      Details[] stored =
          DetailColumns.of(bestDetails).visit(state.within("best_details")).toArray();
      System.arraycopy(stored, 0, bestDetails, 0, bestDetails.length);
    }
  }
}
