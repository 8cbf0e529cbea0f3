package dev.evobook.chart.internal.view;

import dev.evobook.internal.matrix.Backend;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Snapshot;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Solutions as plain rows of numbers, from a batch or from a snapshot. */
@SuppressWarnings("ArrayRecordComponent")
public record Population(
    Goals goals, List<String> variables, double[][] values, double[][] evals, BitSet infeasible) {
  /** A batch, with at most so many of its leading variables. */
  public static Population of(SolutionBatch batch, int maxVariables) {
    Goals goals = new Goals(List.copyOf(batch.objectiveNames()), List.copyOf(batch.senses()));
    double[][] values = new double[batch.size()][Math.min(maxVariables, batch.solutionLength())];
    double[][] evals = new double[batch.size()][goals.count()];
    BitSet infeasible = new BitSet();
    for (int i = 0; i < batch.size(); i++) {
      int row = i;
      Arrays.setAll(values[row], column -> batch.value(row, column));
      Arrays.setAll(evals[row], objective -> batch.eval(row, objective));
      infeasible.set(row, batch.isEvaluated(row) && !batch.isFeasible(row));
    }
    return new Population(goals, batch.variableNames(), values, evals, infeasible);
  }

  /** The run's latest snapshot; nobody before the first step. */
  public static Population of(FrozenHistory run) {
    double[][] none = new double[0][];
    double[][] violations = run.latest().map(Snapshot::violations).orElse(none);
    BitSet infeasible = new BitSet();
    for (int row = 0; row < violations.length; row++) {
      infeasible.set(row, !Arrays.stream(violations[row]).allMatch(v -> v <= 0));
    }
    return new Population(
        run.goals(),
        run.variables(),
        run.latest().map(Snapshot::values).orElse(none),
        run.latest().map(Snapshot::evals).orElse(none),
        infeasible);
  }

  /** Whether the latest snapshot lacks some solutions, or some of that many variables. */
  public static boolean isThinned(FrozenHistory run, int variables) {
    Snapshot latest = run.latest().orElse(null);
    double[][] values = latest == null ? new double[0][] : latest.values();
    return latest != null
        && (values.length < latest.populationSize()
            || (values.length > 0 && values[0].length < variables));
  }

  int[] rows(IntPredicate wanted) {
    return IntStream.range(0, evals.length).filter(wanted).toArray();
  }

  /** The feasible rows that no other feasible row dominates. */
  BitSet front() {
    int[] candidates =
        rows(r -> !infeasible.get(r) && Arrays.stream(evals[r]).noneMatch(Double::isNaN));
    int count = goals.count();
    double[] costs = new double[candidates.length * count];
    Arrays.setAll(costs, i -> goals.cost(i % count, evals[candidates[i / count]][i % count]));
    Backend host = Backend.host();
    BitSet front = new BitSet();
    for (int place :
        host.fronts(host.of(candidates.length, count, costs)).not().nonzero().toInts()) {
      front.set(candidates[place]);
    }
    return front;
  }

  static double[] column(double[][] table, int[] rows, int column) {
    return Arrays.stream(rows).mapToDouble(row -> table[row][column]).toArray();
  }
}
