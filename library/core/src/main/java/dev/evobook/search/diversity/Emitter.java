package dev.evobook.search.diversity;

import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Generation;

/** Makes new solutions from the elites. */
interface Emitter extends Stateful {
  /** The name under which a checkpoint knows it. */
  String kind();

  /** There is at least one elite. */
  Matrix propose(Elites elites, int count, Rng rng);

  /**
   * Sees every batch after the archive has, also those that it did not propose.
   *
   * @param cells the cell of each solution, or -1
   * @param floor the baseline as a cost; NaN until there is one
   */
  default void learn(Generation generation, Matrix cells, double floor, Elites elites, Rng rng) {}
}
