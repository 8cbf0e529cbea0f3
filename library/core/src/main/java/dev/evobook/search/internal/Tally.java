package dev.evobook.search.internal;

import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.evaluation.TimeLimit;
import dev.evobook.internal.record.Entries;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.internal.store.Schema;
import dev.evobook.internal.store.Scored;
import dev.evobook.problem.internal.Evaluation;
import dev.evobook.ranking.Sense;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A searcher's counts and extremes, and the status keys that every searcher has. */
final class Tally implements Stateful {
  private final Schema schema;
  private final Evaluation.Setup setup;
  private final String[][] keys;
  private final Scored[] best;
  private double[] worstCost;
  private long steps;
  private long evaluations;
  private long failures;

  Tally(Evaluation.Setup setup) {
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
    best = new Scored[objectives];
    Arrays.fill(best, Scored.empty(schema));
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
  Scored best(int objective) {
    return best[objective];
  }

  void count(Scored told) {
    steps++;
    evaluations += told.size();
    for (int row = 0; row < told.size(); row++) {
      failures += told.failed(row) ? 1 : 0;
    }
    for (int objective = 0; objective < best.length; objective++) {
      int leader = 0;
      for (int row = 0; row < told.size(); row++) {
        double cost = told.cost(row, objective);
        if (cost > worstCost[objective] || Double.isNaN(worstCost[objective])) {
          worstCost[objective] = cost;
        }
        leader = told.beats(row, told, leader, objective) ? row : leader;
      }
      if (best[objective].size() == 0 || told.beats(leader, best[objective], 0, objective)) {
        best[objective] = told.take(leader);
        best[objective].values().retain();
      }
    }
  }

  Entries describe(Scored population) {
    Entries status = new Entries();
    status.number("iter", (double) steps);
    status.number("evaluations", (double) evaluations);
    for (int objective = 0; objective < best.length; objective++) {
      describeObjective(status, population, objective);
    }
    if (best.length > 1) {
      status.number("front_size", population.firstFront().length);
    }
    if (schema.constraints() > 0) {
      long feasible =
          IntStream.range(0, population.size())
              .filter(row -> population.violation(row) == 0)
              .count();
      status.number("feasible_share", (double) feasible / population.size());
      status.number("best_violation", best[0].size() == 0 ? Double.NaN : best[0].violation(0));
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
  private void describeObjective(Entries status, Scored population, int objective) {
    int[] order = population.order(objective);
    int[] byEval = schema.constraints() == 0 ? order : Sorting.order(population.costs(objective));
    int count = 0;
    double sum = 0;
    while (count < byEval.length && !Double.isNaN(population.eval(byEval[count], objective))) {
      sum += population.eval(byEval[count++], objective);
    }
    double median =
        count == 0
            ? Double.NaN
            : population.eval(byEval[(count - 1) / 2], objective) / 2
                + population.eval(byEval[count / 2], objective) / 2;
    String[] key = keys[objective];
    status.number(key[0], sum / count);
    status.number(key[1], median);
    status.number(key[2], count == 0 ? Double.NaN : population.eval(order[0], objective));
    status.number(
        key[3], best[objective].size() == 0 ? Double.NaN : best[objective].eval(0, objective));
    status.number(
        key[4],
        schema.senses().get(objective) == Sense.MIN ? worstCost[objective] : -worstCost[objective]);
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
  }
}
