package dev.evobook.search.population;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;

/** A generational algorithm for several objectives, with its indicators. */
abstract class ParetoEvolution extends Generational {
  private final Gauges gauges;

  ParetoEvolution(ParetoBuilder<?> options, int size) {
    super(options, size);
    gauges = options.gauges();
  }

  @Override
  public final void describeResult(StatusEntries status) {
    gauges.describe(ranked, status);
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    gauges.visit(state);
  }
}
