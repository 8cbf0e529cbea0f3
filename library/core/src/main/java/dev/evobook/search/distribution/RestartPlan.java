package dev.evobook.search.distribution;

import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;

/** The sizes of CMA-ES's runs under IPOP (Auger and Hansen, 2005) and BIPOP (Hansen, 2009). */
final class RestartPlan implements Stateful {
  /** Stands for no limit but that on doublings. */
  static final int USUAL_LIMIT = -1;

  private static final int USUAL_DOUBLINGS = 9;

  /** A run's population, and the factor on the starting deviations. */
  record Run(int popsize, double stdevFactor) {}

  private CmaEs.Restarts kind;
  private int limit;
  private int firstPopsize;
  private int restarts;
  private int doublings;
  private boolean small;
  private long spentOnRun;
  private long spentOnLastLarge;

  /** The evaluations of the large runs less those of the small ones. */
  private long lead;

  RestartPlan(CmaEs.Restarts kind, int limit, int firstPopsize) {
    this.kind = kind;
    this.limit = limit;
    this.firstPopsize = firstPopsize;
  }

  int restarts() {
    return restarts;
  }

  void count(int evaluations) {
    spentOnRun += evaluations;
  }

  boolean hasNext() {
    return kind != CmaEs.Restarts.NONE
        && (limit == USUAL_LIMIT ? doublings < USUAL_DOUBLINGS : restarts < limit);
  }

  /** Whether a small run has had its share: half of what the last large one took. */
  boolean isOverdue() {
    return small && hasNext() && spentOnRun >= spentOnLastLarge / 2;
  }

  Run next(Rng rng) {
    if (small) {
      lead -= spentOnRun;
    } else if (restarts > 0) {
      lead += spentOnRun;
      spentOnLastLarge = spentOnRun;
    }
    restarts++;
    spentOnRun = 0;
    small = kind == CmaEs.Restarts.BIPOP && lead > 0;
    if (small) {
      double share = Math.pow(rng.nextDouble(), 2);
      return new Run(
          (int) (firstPopsize * Math.pow(2, (doublings - 1) * share)),
          Math.pow(10, -2 * rng.nextDouble()));
    }
    doublings = Math.min(doublings + 1, USUAL_DOUBLINGS);
    return new Run(Math.multiplyExact(firstPopsize, 1 << doublings), 1);
  }

  @Override
  public void visit(State state) {
    kind = state.choice("kind", kind);
    limit = state.integer("limit", limit);
    firstPopsize = state.integer("first_popsize", firstPopsize);
    restarts = state.integer("count", restarts);
    doublings = state.integer("doublings", doublings);
    small = state.flag("small", small);
    spentOnRun = state.whole("spent_on_run", spentOnRun);
    spentOnLastLarge = state.whole("spent_on_last_large", spentOnLastLarge);
    lead = state.whole("lead", lead);
  }
}
