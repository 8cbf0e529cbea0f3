package dev.evobook.search.diversity;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.cma.Cma;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.EqualStretches;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import java.util.ArrayList;
import java.util.List;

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
  private Matrix thresholds = Backend.host().column();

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
    return Matrix.stack(runs.stream().map(run -> run.ask(rng)).toList());
  }

  @Override
  public void learn(Generation generation, Matrix cells, double floor, Elites elites, Rng rng) {
    if (thresholds.rows() == 0) {
      thresholds = domain.backend().filled(elites.cells().count(), 1, 0);
    }
    EvaluatedRows solutions = generation.solutions();
    Matrix hasCell = cells.less(0).not();
    Matrix gains = solutions.costs(0).mul(-1).add(floor);
    // Minus the paper's improvement, f - t, so that the best sorts first and NaN last.
    Matrix shortfalls = hasCell.select(thresholds.take(cells.max(0)).sub(gains), Double.NaN);
    Matrix violations =
        hasCell.max(Candidates.showTheWay(solutions)).select(solutions.violations(), Double.NaN);
    Matrix accepted = violations.not().mul(shortfalls.less(0)).mul(gains.isFinite()).nonzero();
    raiseThresholds(cells.take(accepted), gains.take(accepted));
    Matrix attempted = Attempts.areComplete(generation) ? null : generation.attempted();
    for (int run = 0, first = 0; run < runs.size(); first += runs.get(run++).popsize()) {
      Cma cma = runs.get(run);
      int end = first + cma.popsize();
      if (attempted != null && attempted.rowRange(first, end).smallest() == 0) {
        continue; // Rows without a result would count as bad ones, so this run draws again.
      }
      if (generation.edited()) {
        Matrix told = generation.samples().rowRange(first, end);
        cma.replace(told.equalTo(cma.asked()).rowSums().less(domain.length()), told);
      }
      Matrix order = violations.rowRange(first, end).order(shortfalls.rowRange(first, end));
      cma.tell(order);
      tether(cma);
      int best = first + (int) order.at(0);
      int worst = first + (int) order.at(order.rows() - 1);
      boolean flat =
          violations.at(best) == violations.at(worst)
              && shortfalls.at(worst) - shortfalls.at(best) <= 1e-14 * Math.abs(gains.at(best));
      if (flat || Double.isNaN(violations.at(best)) || cma.converged()) {
        runs.set(run, start(elites.drawValues(1, rng), cma.popsize()));
      }
    }
  }

  /**
   * The paper's batch form of t = (1 - alpha) t + alpha f, in which the order does not matter: the
   * k solutions that beat a threshold move it toward their mean by 1 - (1 - alpha)^k.
   */
  private void raiseThresholds(Matrix cells, Matrix gains) {
    Matrix order = cells.order();
    Matrix sorted = cells.take(order);
    EqualStretches sameCell = new EqualStretches(sorted);
    Matrix counts = sameCell.lasts().sub(sameCell.firsts()).add(1);
    Matrix means = sameCell.sums(gains.take(order)).div(counts);
    Matrix shares = counts.mul(Math.log1p(-learningRate)).exp().mul(-1).add(1);
    Matrix old = thresholds.take(sorted);
    thresholds = thresholds.with(sorted, old.add(shares.mul(means.sub(old))));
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
    return new Cma(mean, stdev, popsize, Cma.Model.FULL, domain);
  }

  @Override
  public void visit(State state) {
    stdev = state.matrix("stdev", stdev);
    count = state.integer("count", count);
    learningRate = state.number("learning_rate", learningRate);
    thresholds = state.column("thresholds", thresholds);
    int started = state.integer("started", runs.size());
    for (int run = 0; run < started; run++) {
      if (run == runs.size()) {
        runs.add(start(stdev, 2)); // A blank, which the checkpoint fills.
      }
      runs.get(run).visit(state.within("run." + run));
    }
  }
}
