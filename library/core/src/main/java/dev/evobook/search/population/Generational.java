package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import java.util.List;

/** Parents and children compete for the places: the (mu + lambda) scheme. */
abstract class Generational extends Evolution {
  private final Breeding breeding;

  Generational(GeneticBuilder<?> options, int size) {
    super(options, size, 9);
    breeding = options.breeding();
  }

  /** The next population out of the pool, from best to worst. */
  abstract EvaluatedRows select(Pool pool, Rng rng);

  @Override
  final Matrix offspring(Rng rng) {
    return breeding.children(ranked.values(), ranked.size(), size, rng);
  }

  @Override
  public final boolean givesAwayProposal() {
    return ranked.size() > 0;
  }

  /** Children come first, so that they win ties and the search can drift across a plateau. */
  @Override
  final EvaluatedRows survivors(EvaluatedRows solutions, Matrix samples, Rng rng) {
    return select(
        new Pool(ranked.size() == 0 ? List.of(solutions) : List.of(solutions, ranked)), rng);
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    breeding.visit(state);
  }
}
