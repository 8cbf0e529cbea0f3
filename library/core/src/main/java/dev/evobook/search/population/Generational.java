package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Generation;

/** Parents and children compete for the places: the (mu + lambda) scheme. */
abstract class Generational extends Evolution {
  private final Breeding breeding;

  Generational(GeneticBuilder<?> options, int size) {
    super(options, size);
    breeding = options.breeding();
  }

  /** At least {@link #size} rows of the pool, from best to worst. */
  abstract Matrix rank(EvaluatedRows pool, Rng rng);

  @Override
  final Matrix offspring(Rng rng) {
    return breeding.children(ranked.values(), size, size, rng);
  }

  /** Children come first, so that they win ties and the search can drift across a plateau. */
  @Override
  final EvaluatedRows survivors(Generation generation, Rng rng) {
    EvaluatedRows pool =
        ranked.size() == 0 ? generation.solutions() : generation.solutions().concat(ranked);
    return pool.takeLeading(rank(pool, rng).rowRange(0, size));
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    breeding.visit(state);
  }
}
