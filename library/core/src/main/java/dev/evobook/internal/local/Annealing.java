package dev.evobook.internal.local;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Generation;

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). Over one cooling, the share of worse
 * moves that are accepted falls geometrically, and the last part descends from the best solution.
 */
public final class Annealing extends Algorithm {
  // The share of worse moves that are accepted at first, and the factor by which it falls.
  private static final double HOTTEST = 0.06;
  private static final double COOLING = 0.05;
  private static final double DESCENDING_SHARE = 0.05;
  private static final int LARGEST_BATCH = 100;

  private final Domain domain;
  private final Moves moves;
  private Thermostat thermostat = new Thermostat();
  private int popsize;
  private long coolingLength;
  private long coolingStart;
  private long spent;
  private double[] start;

  // A point's outputs are its cost and its violation.
  private Point current = Point.NONE;
  private Point best = Point.NONE;
  private int[] kinds = new int[0];

  /** The recent share of all moves that were accepted. */
  private double acceptance = 1;

  /**
   * @param budget the length of the first cooling, or 0; each later one is twice as long
   * @param popsize the moves in a step, or 0 for more as fewer are accepted
   */
  public Annealing(Domain domain, double[] start, long budget, int popsize) {
    this.domain = domain;
    this.start = start;
    this.popsize = popsize;
    moves = new Moves(domain);
    coolingLength = budget > 0 ? budget : 100L * domain.length();
  }

  @Override
  public int popsize() {
    return popsize > 0 ? popsize : LARGEST_BATCH;
  }

  @Override
  public boolean startFrom(Generation known) {
    start = Starts.best(known.solutions());
    return true;
  }

  /** A step takes one of its moves at most, so it holds few enough that two seldom pass. */
  private int batchSize() {
    return popsize > 0 ? popsize : (int) Math.max(1, Math.min(LARGEST_BATCH, 0.25 / acceptance));
  }

  @Override
  public Matrix propose(Rng rng) {
    if (!current.isUsable()) {
      return start.length > 0
          ? domain.backend().row(start)
          : domain.sample(batchSize(), rng.nextLong());
    }
    kinds = new int[batchSize()];
    int length = domain.length();
    double[] rows = new double[kinds.length * length];
    for (int row = 0; row < kinds.length; row++) {
      kinds[row] = moves.drawKind(rng);
      System.arraycopy(moves.apply(kinds[row], current.x, rng), 0, rows, row * length, length);
    }
    return domain.backend().of(kinds.length, length, rows);
  }

  @Override
  public void learn(Generation generation, Rng rng) {
    EvaluatedRows told = generation.solutions();
    double[] costs = told.costs(0).toDoubles();
    double[] violations = told.violations().toDoubles();
    Point chosen = Point.NONE;
    for (int row = 0; row < costs.length; row++) {
      double[] outputs = {costs[row], violations[row]};
      Point tried = new Point(current.x, outputs, 1);
      boolean passes = current.isUsable() ? passes(tried, kinds[row], rng) : tried.isUsable();
      if (passes && tried.beats(chosen)) {
        chosen = new Point(told.values().rowRange(row, row + 1).toDoubles(), outputs, 1);
      }
    }
    if (chosen.isUsable()) {
      moveTo(chosen);
    }
    start = new double[0];
  }

  /** Metropolis's rule: on the violation until a solution is feasible, and then on the cost. */
  private boolean passes(Point tried, int kind, Rng rng) {
    boolean feasible = current.violation() == 0;
    double loss =
        feasible ? tried.cost() - current.cost() : tried.violation() - current.violation();
    boolean allowed = tried.isUsable() && (!feasible || tried.violation() == 0);
    if (allowed && loss > 0 && Double.isFinite(loss)) {
      thermostat.note(loss);
    }
    boolean passes = allowed && loss <= temperature() * rng.nextExponential();
    moves.record(kind, passes && loss != 0);
    acceptance += ((passes ? 1 : 0) - acceptance) / 200;
    return passes;
  }

  private void moveTo(Point next) {
    if (current.violation() > 0 && next.violation() == 0) {
      thermostat = new Thermostat();
    }
    current = next;
    best = next.beats(best) ? next : best;
    moves.accepted(next.x);
  }

  @Override
  public void counted(long evaluations) {
    boolean wasDescending = isDescending();
    spent = evaluations - coolingStart;
    if (isDescending() && !wasDescending) {
      current = best;
    }
    if (spent >= coolingLength) {
      coolingStart = evaluations;
      spent = 0;
      coolingLength *= 2;
    }
    // A budget that can try each move only a few times has nothing to spare for heat.
    double first = HOTTEST * Math.min(1, (double) coolingLength / (30 * moves.reach()));
    thermostat.aimAt(first * Math.pow(COOLING, (double) spent / (double) coolingLength));
  }

  private boolean isDescending() {
    return (double) spent >= (1 - DESCENDING_SHARE) * (double) coolingLength;
  }

  private double temperature() {
    return isDescending() ? 0 : thermostat.temperature();
  }

  @Override
  public void describeResult(StatusEntries status) {
    status.number("temperature", temperature());
    status.number("acceptance", acceptance);
  }

  @Override
  public void visit(State state) {
    moves.visit(state.within("moves"));
    thermostat.visit(state.within("thermostat"));
    popsize = state.integer("popsize", popsize);
    coolingLength = state.whole("cooling_length", coolingLength);
    coolingStart = state.whole("cooling_start", coolingStart);
    spent = state.whole("spent", spent);
    start = state.numbers("start", start);
    current = current.visit(state.within("current"));
    best = best.visit(state.within("best"));
    kinds = state.integers("kinds", kinds);
    acceptance = state.number("acceptance", acceptance);
  }
}
