package dev.evobook.indicator;

import dev.evobook.constraint.Comparison;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Picks one solution of several objectives, by weights and limits or as the knee of the front.
 * Immutable: each option returns a new object.
 *
 * <pre>{@code
 * var bar = Problem.of(List.of(Sense.MIN, Sense.MIN), x -> x.concat(x.pow(-1)))
 *     .solutionLength(1).bounds(0.1, 10).objectives("mass", "sag").seed(1).build();
 * var designs = bar.generateBatch(200);
 * bar.evaluate(designs);
 * Tradeoffs.of(designs).weight("mass", 2).limit("sag", "<=", 0.5).pick();
 * Tradeoffs.of(designs).knee();
 * }</pre>
 *
 * <p>Each objective is measured as a loss, from 0 at its best on the front to 1 at its worst there,
 * so units do not matter. Limits do not change that scale. Only feasible solutions with finite
 * evals count.
 */
public final class Tradeoffs {
  private static final double ROUNDING = 1e-9;

  private final SolutionBatch batch;
  private final double[][] losses;
  private final double[] weights;
  private final int[] allowed;
  private final List<String> limits;

  private Tradeoffs(
      SolutionBatch batch,
      double[][] losses,
      double[] weights,
      int[] allowed,
      List<String> limits) {
    this.batch = batch;
    this.losses = losses;
    this.weights = weights;
    this.allowed = allowed;
    this.limits = limits;
  }

  /**
   * The choice among these solutions, such as a searcher's population or all its evaluations. Every
   * weight is 1.
   *
   * @throws IllegalArgumentException if none is evaluated and feasible
   */
  public static Tradeoffs of(SolutionBatch solutions) {
    int objectives = Checks.present("The batch", solutions).senses().size();
    int[] usable =
        IntStream.range(0, solutions.size())
            .filter(solutions::isFeasible)
            .filter(
                row ->
                    IntStream.range(0, objectives)
                        .allMatch(j -> Double.isFinite(solutions.eval(row, j))))
            .toArray();
    if (usable.length == 0) {
      throw new IllegalArgumentException(
          "There is nothing to choose from: none of the "
              + Text.count(solutions.size(), "solution")
              + " is evaluated and feasible.");
    }
    SolutionBatch batch = solutions.select(usable).copy();
    SolutionBatch front = batch.paretoFront();
    double[][] losses = new double[batch.size()][objectives];
    for (int j : IntStream.range(0, objectives).toArray()) {
      int sign = batch.senses().get(j) == Sense.MIN ? 1 : -1;
      DoubleSummaryStatistics costs =
          IntStream.range(0, front.size())
              .mapToDouble(row -> sign * front.eval(row, j))
              .summaryStatistics();
      double span = costs.getMax() > costs.getMin() ? costs.getMax() - costs.getMin() : 1;
      for (int row = 0; row < batch.size(); row++) {
        losses[row][j] = (sign * batch.eval(row, j) - costs.getMin()) / span;
      }
    }
    double[] weights = new double[objectives];
    Arrays.fill(weights, 1);
    return new Tradeoffs(
        batch, losses, weights, IntStream.range(0, batch.size()).toArray(), List.of());
  }

  /**
   * How much a loss in this objective counts. At 0 it only breaks ties.
   *
   * @throws IllegalArgumentException if there is no such objective, or the weight is negative or
   *     not finite
   */
  public Tradeoffs weight(String objective, double weight) {
    int index = batch.objectiveNames().indexOf(Checks.present("The objective's name", objective));
    if (index < 0) {
      throw new IllegalArgumentException(
          "There is no objective \""
              + objective
              + "\" to weigh. The objectives are "
              + batch.objectiveNames()
              + ".");
    }
    if (!(weight >= 0) || Double.isInfinite(weight)) {
      throw new IllegalArgumentException(
          "The weight of \""
              + objective
              + "\" must be finite and at least 0, but is "
              + Text.number(weight)
              + ". The problem's senses already say which way is better.");
    }
    double[] changed = weights.clone();
    changed[index] = weight;
    return new Tradeoffs(batch, losses, changed, allowed, limits);
  }

  /**
   * Leaves only the solutions whose objective, output or variable of this name is {@code "<="},
   * {@code ">="} or {@code "=="} the value.
   *
   * @throws IllegalArgumentException if the name or the comparison is unknown, or no solution is
   *     left
   */
  public Tradeoffs limit(String name, String comparison, double value) {
    IntToDoubleFunction values = column(name);
    Comparison wanted = Comparison.of(comparison);
    int[] left =
        Arrays.stream(allowed)
            .filter(row -> holds(values.applyAsDouble(row), wanted, value))
            .toArray();
    String limit = name + " " + wanted + " " + Text.number(value);
    if (left.length == 0) {
      DoubleSummaryStatistics range =
          Arrays.stream(allowed)
              .mapToDouble(values)
              .filter(v -> !Double.isNaN(v))
              .summaryStatistics();
      throw new IllegalArgumentException(
          "No feasible solution has "
              + limit
              + (limits.isEmpty() ? "" : " together with " + String.join(" and ", limits))
              + (range.getCount() == 0
                  ? ": none has a number there."
                  : ": it ranges from "
                      + Text.number(range.getMin())
                      + " to "
                      + Text.number(range.getMax())
                      + "."));
    }
    List<String> all = new ArrayList<>(limits);
    all.add(limit);
    return new Tradeoffs(batch, losses, weights, left, all);
  }

  /**
   * The solution within the limits whose largest weighted loss is least; of equals, the one with
   * the least sum of losses. Unlike a weighted sum, this can reach every point of a concave front.
   */
  public Solution pick() {
    return batch
        .get(
            least(
                row ->
                    IntStream.range(0, weights.length)
                        .mapToDouble(j -> weights[j] * losses[row][j])
                        .max()
                        .orElseThrow()))
        .copy();
  }

  /**
   * The solution within the limits where the front bulges furthest towards the ideal, which is the
   * one with the least sum of losses. Weights play no part. It is empty if no solution does better
   * by that sum than the front's ends, as on a straight or concave front.
   */
  public Optional<Solution> knee() {
    int knee = least(this::totalLoss);
    boolean bulges =
        IntStream.range(0, weights.length)
            .map(j -> least(row -> losses[row][j]))
            .allMatch(end -> totalLoss(knee) < totalLoss(end) - ROUNDING);
    return bulges ? Optional.of(batch.get(knee).copy()) : Optional.empty();
  }

  @Override
  public String toString() {
    return "Trade-offs among "
        + Text.count(allowed.length, "solution")
        + (limits.isEmpty() ? "" : " with " + String.join(" and ", limits))
        + "; pick() or knee() chooses one";
  }

  private int least(IntToDoubleFunction score) {
    return Arrays.stream(allowed)
        .boxed()
        .min(
            Comparator.<Integer>comparingDouble(score::applyAsDouble)
                .thenComparingDouble(this::totalLoss))
        .orElseThrow();
  }

  private double totalLoss(int row) {
    return Arrays.stream(losses[row]).sum();
  }

  private static boolean holds(double value, Comparison comparison, double limit) {
    return switch (comparison) {
      case AT_MOST -> value <= limit;
      case AT_LEAST -> value >= limit;
      case EQUAL -> value == limit;
    };
  }

  private IntToDoubleFunction column(String name) {
    List<String> results = new ArrayList<>(batch.objectiveNames());
    results.addAll(batch.outputNames());
    if (results.contains(Checks.present("The limit's name", name))) {
      return row -> batch.output(row, name);
    }
    int variable = batch.variableNames().indexOf(name);
    if (variable < 0) {
      throw new IllegalArgumentException(
          "There is no \""
              + name
              + "\" to limit. The objectives and outputs are "
              + results
              + ", and the variables start with "
              + batch.variableNames().stream().limit(10).toList()
              + ".");
    }
    return row -> batch.value(row, variable);
  }
}
