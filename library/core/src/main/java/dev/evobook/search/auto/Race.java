package dev.evobook.search.auto;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import java.util.Arrays;

/** Watches a population's costs, to end a turn that is closing in on nothing new. */
final class Race implements Stateful {
  /** In spreads of the costs. A run that creeps along a valley can lag by tens, and still win. */
  private static final double HOPELESS_LAG = 100;

  /** The least feasible cost before the turn. */
  private double rival;

  private double[] window;
  private int filled;
  private boolean lost;

  Race(double rival, int popsize) {
    this.rival = rival;
    window = new double[Math.max(30, 3 * popsize)];
  }

  /** The race is lost once the better costs differ far less than they lag behind the rival. */
  void note(EvaluatedRows solutions) {
    double[] costs = solutions.costs(0).toDoubles();
    double[] violations = solutions.violations().toDoubles();
    for (int row = 0; row < costs.length; row++) {
      if (violations[row] == 0 && Double.isFinite(costs[row])) {
        window[filled++] = costs[row];
      }
      if (filled == window.length) {
        Arrays.sort(window);
        lost = window[0] - rival > HOPELESS_LAG * (window[filled / 2] - window[0]);
        filled = 0;
      }
    }
  }

  double rival() {
    return rival;
  }

  boolean isLost() {
    return lost;
  }

  @Override
  public void visit(State state) {
    rival = state.number("rival", rival);
    window = state.numbers("window", window);
    filled = state.integer("filled", filled);
    lost = state.flag("lost", lost);
  }
}
