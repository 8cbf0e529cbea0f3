package dev.evobook.internal.local;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches the whole range of each variable while the others keep their best values. A step holds
 * one trial for each variable, and if several gain, the next tries them together. It finds what
 * descents and populations step over: a better option of a choice, or another valley of one
 * variable. Among real variables that pays only if their effects add up, so it tests that first.
 */
public final class AxisSearch extends Algorithm {
  // The steps without a gain after which it ends, if the effects add up and if they do not.
  private static final int LONG_PATIENCE = 40;
  private static final int SHORT_PATIENCE = 15;

  /** The share of their sizes by which effects may miss their sum. */
  private static final double ADDITIVE_WITHIN = 0.01;

  private final Domain domain;
  private final AxisProfile[] profiles;
  private double[] best;
  private double bestCost;

  /** Several changes of the last step at once, or empty. */
  private double[] joint = new double[0];

  /** The least and the greatest cost of the first joint trial at which the effects add up. */
  private double[] additiveCosts = new double[0];

  private boolean additive;
  private int idleSteps;

  /** The start must be feasible. */
  public AxisSearch(Domain domain, double[] start, double cost) {
    this.domain = domain;
    best = start;
    bestCost = cost;
    double[] low = domain.span().low().toDoubles();
    double[] width = domain.span().width().toDoubles();
    profiles = new AxisProfile[start.length];
    Arrays.setAll(
        profiles,
        i ->
            new AxisProfile(
                low[i], low[i] + width[i], start[i], domain.kind(i) != Domain.Kind.REAL));
  }

  @Override
  public int popsize() {
    return best.length;
  }

  private int[] open() {
    return IntStream.range(0, best.length).filter(i -> !Double.isNaN(profiles[i].next())).toArray();
  }

  @Override
  public Matrix propose(Rng rng) {
    int[] open = open();
    if (joint.length > 0 || open.length == 0) {
      return domain.backend().row(joint.length > 0 ? joint : best);
    }
    double[] rows = new double[open.length * best.length];
    for (int row = 0; row < open.length; row++) {
      System.arraycopy(best, 0, rows, row * best.length, best.length);
      rows[row * best.length + open[row]] = profiles[open[row]].next();
    }
    return domain.backend().of(open.length, best.length, rows);
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    double[][] x = generation.solutions().values().toHost().toRows();
    double[] costs = generation.solutions().costs(0).toDoubles();
    double[] violations = generation.solutions().violations().toDoubles();
    Arrays.setAll(
        costs,
        row -> violations[row] == 0 && Double.isFinite(costs[row]) ? costs[row] : Double.NaN);
    if (joint.length > 0) {
      additive |= costs[0] > additiveCosts[0] && costs[0] < additiveCosts[1];
      joint = new double[0];
    } else {
      noteTrials(x, costs);
    }
    for (int row = 0; row < x.length; row++) {
      if (costs[row] < bestCost) {
        best = x[row];
        bestCost = costs[row];
        idleSteps = 0;
      }
    }
    for (int i = 0; i < best.length; i++) {
      profiles[i].moveTo(best[i]);
    }
  }

  /** The first step's changes are all tried together, to see whether their effects add up. */
  private void noteTrials(double[][] x, double[] costs) {
    int[] open = open();
    boolean first = additiveCosts.length == 0;
    double[] losses = Arrays.stream(costs).map(cost -> cost - bestCost).toArray();
    double[] together = best.clone();
    int changes = 0;
    for (int row = 0; row < open.length; row++) {
      profiles[open[row]].note(losses[row]);
      if (first || losses[row] < 0) {
        together[open[row]] = x[row][open[row]];
        changes++;
      }
    }
    if (first) {
      double sum = bestCost + Arrays.stream(losses).sum();
      double leeway = ADDITIVE_WITHIN * Arrays.stream(losses).map(Math::abs).sum();
      additiveCosts = new double[] {sum - leeway, sum + leeway};
      additive = best.length == 1;
    }
    joint = changes > 1 ? together : new double[0];
    idleSteps++;
  }

  @Override
  public @Nullable String stopReason() {
    if (joint.length > 0 || additiveCosts.length == 0) {
      return null;
    } else if (!additive && domain.isReal()) {
      return "the variables act on each other";
    }
    return idleSteps >= (additive ? LONG_PATIENCE : SHORT_PATIENCE) || open().length == 0
        ? "no change of one variable improves the fitness"
        : null;
  }

  @Override
  public void visit(State state) {
    best = state.numbers("best", best);
    bestCost = state.number("best_cost", bestCost);
    joint = state.numbers("joint", joint);
    additiveCosts = state.numbers("additive_costs", additiveCosts);
    additive = state.flag("additive", additive);
    idleSteps = state.integer("idle_steps", idleSteps);
    for (int i = 0; i < profiles.length; i++) {
      profiles[i].visit(state.within("profile." + i));
    }
  }
}
