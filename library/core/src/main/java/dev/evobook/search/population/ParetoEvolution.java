package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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
  final EvaluatedRows select(Pool pool, Rng rng) {
    EvaluatedRows all = pool.scores();
    Supplier<Matrix> originals = () -> pool.copies(all.succeeded().not().order()).not();
    // Fronts and crowding both begin with this sort, and find it done.
    Supplier<Matrix> byCosts =
        () ->
            all.backend()
                .order(IntStream.range(0, all.evals().cols()).mapToObj(all::costs).toList());
    List<Matrix> found = domain.backend().together(all.size(), List.of(byCosts, originals));
    Matrix order = found.get(0);
    Matrix isOriginal = found.get(1);
    EvaluatedRows distinct = all.take(order.rowsWhere(isOriginal.take(order)));
    EvaluatedRows next =
        pool.complete(distinct.takeLeading(rank(distinct, Math.min(size, distinct.size()), rng)));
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
