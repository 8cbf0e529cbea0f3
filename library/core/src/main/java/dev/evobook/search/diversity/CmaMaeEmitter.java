package dev.evobook.search.diversity;

import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.internal.store.Scored;
import dev.evobook.problem.internal.Domain;
import dev.evobook.search.internal.Cma;
import dev.evobook.search.internal.Generation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * CMA-MAE (Fontaine and Nikolaidis, 2023). Several runs of CMA-ES rank their samples by how far
 * each beats a threshold of its cell. A threshold creeps toward the fitnesses found there, so a run
 * first optimizes and then moves on to cells that have been visited less.
 */
final class CmaMaeEmitter implements Emitter {
  static final String KIND = "cma_mae";
  private static final double DEVIATIONS_OUTSIDE = 2;

  private final Domain domain;
  private final List<Cma> runs = new ArrayList<>();
  private Matrix stdev;
  private int count;
  private double learningRate;

  /** How far each cell's threshold has risen above the baseline; empty before the first step. */
  private double[] thresholds = new double[0];

  CmaMaeEmitter(Domain domain, Matrix stdev, int count, double learningRate) {
    this.domain = domain;
    this.stdev = stdev;
    this.count = count;
    this.learningRate = learningRate;
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public Matrix propose(Elites elites, int popsize, Rng rng) {
    for (int run = runs.size(); run < count; run++) {
      runs.add(start(elites.drawValues(1, rng), popsize / count + (run < popsize % count ? 1 : 0)));
    }
    return ask(runs, rng);
  }

  @Override
  public void learn(Generation generation, int[] cells, double floor, Elites elites, Rng rng) {
    if (thresholds.length == 0) {
      thresholds = new double[elites.cells().count()];
    }
    Scored solutions = generation.solutions();
    double[] gains = new double[cells.length];
    double[] shortfalls = new double[cells.length];
    double[] violations = new double[cells.length];
    for (int row = 0; row < cells.length; row++) {
      gains[row] = floor - solutions.cost(row, 0);
      // Minus the paper's improvement, f - t, so that the best sorts first and NaN last.
      shortfalls[row] = cells[row] < 0 ? Double.NaN : thresholds[cells[row]] - gains[row];
      violations[row] = cells[row] < 0 ? Double.NaN : solutions.violation(row);
    }
    raiseThresholds(
        cells,
        gains,
        row -> violations[row] == 0 && shortfalls[row] < 0 && Double.isFinite(gains[row]));
    for (int run = 0, first = 0; run < runs.size(); first += runs.get(run++).popsize()) {
      Cma cma = runs.get(run);
      int offset = first;
      int[] rows = IntStream.range(offset, offset + cma.popsize()).toArray();
      if (generation.edited()) {
        Matrix told = generation.samples().takeRows(rows);
        cma.replace(told.equalTo(cma.asked()).rowSums().less(domain.length()), told);
      }
      int[] order = Sorting.order(violations, Sorting.order(shortfalls, rows));
      cma.tell(Arrays.stream(order).map(row -> row - offset).toArray());
      tether(cma);
      int best = order[0];
      int worst = order[order.length - 1];
      boolean flat =
          violations[best] == violations[worst]
              && shortfalls[worst] - shortfalls[best] <= 1e-14 * Math.abs(gains[best]);
      if (flat || cells[best] < 0 || cma.converged()) {
        runs.set(run, start(elites.drawValues(1, rng), cma.popsize()));
      }
    }
  }

  /**
   * The paper's batch form of t = (1 - alpha) t + alpha f, in which the order does not matter: the
   * k solutions that beat a threshold move it toward their mean by 1 - (1 - alpha)^k.
   */
  private void raiseThresholds(int[] cells, double[] gains, IntPredicate accepted) {
    IntStream.range(0, cells.length)
        .filter(accepted)
        .boxed()
        .collect(
            Collectors.groupingBy(
                row -> cells[row], Collectors.summarizingDouble(row -> gains[row])))
        .forEach(
            (cell, beaten) ->
                thresholds[cell] +=
                    (1 - Math.pow(1 - learningRate, (double) beaten.getCount()))
                        * (beaten.getAverage() - thresholds[cell]));
  }

  /**
   * Samples are clipped to the bounds, so the mean must be free to lie outside them if a run is to
   * settle on one. It stays near enough for some samples to fall inside.
   */
  private void tether(Cma cma) {
    if (domain.isBounded()) {
      Matrix inside = domain.clip(cma.mean());
      Matrix reach = cma.scales().abs().mul(DEVIATIONS_OUTSIDE);
      cma.setMean(cma.mean().max(inside.sub(reach)).min(inside.add(reach)));
    }
  }

  private Cma start(Matrix mean, int popsize) {
    return new Cma(mean, stdev, popsize, Cma.Model.FULL, domain.schema().dataType());
  }

  /** By halves, so that no row is copied more than a few times. */
  private static Matrix ask(List<Cma> some, Rng rng) {
    int half = some.size() / 2;
    return half == 0
        ? some.get(0).ask(rng)
        : ask(some.subList(0, half), rng).concat(ask(some.subList(half, some.size()), rng));
  }

  @Override
  public void visit(State state) {
    stdev = state.matrix("stdev", stdev);
    count = state.integer("count", count);
    learningRate = state.number("learning_rate", learningRate);
    thresholds = state.numbers("thresholds", thresholds);
    int started = state.integer("started", runs.size());
    for (int run = 0; run < started; run++) {
      if (run == runs.size()) {
        runs.add(start(stdev, 2)); // A blank, which the checkpoint fills.
      }
      runs.get(run).visit(state.within("run." + run));
    }
  }
}
