package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;

/** A generational algorithm for several objectives, with its indicators. */
abstract class ParetoEvolution extends Generational {
  private final Gauges gauges;

  ParetoEvolution(ParetoBuilder<?> options, int size) {
    super(options, size);
    gauges = options.gauges();
  }

  /** The {@code count} rows of the pool that survive, from best to worst. */
  abstract Matrix rank(EvaluatedRows pool, int count, Rng rng);

  /**
   * Copies are dropped, even if that leaves places empty: they would count as points of the front.
   */
  @Override
  final EvaluatedRows select(EvaluatedRows pool, Rng rng) {
    Matrix originals = Copies.of(pool.values(), pool.succeeded().not().order()).not().nonzero();
    // Fronts and crowding both begin with this sort, and find it done. Row numbers stand in for the
    // values, so that only those of the survivors are copied.
    Matrix sorted = originals.take(pool.costs(0).take(originals).order());
    EvaluatedRows distinct = pool.withValues(pool.backend().range(pool.size())).take(sorted);
    EvaluatedRows chosen =
        distinct.takeLeading(rank(distinct, Math.min(size, distinct.size()), rng));
    EvaluatedRows next = chosen.withValues(pool.values().takeRows(chosen.values()));
    gauges.measure(next);
    return next;
  }

  @Override
  public final void describeResult(StatusEntries status) {
    gauges.describe(status);
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    gauges.visit(state);
  }
}
