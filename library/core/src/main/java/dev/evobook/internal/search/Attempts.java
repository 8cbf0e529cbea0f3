package dev.evobook.internal.search;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.ranking.Ranker;

/** Keeps the rows that were given up or cut off from counting as bad ones. */
public final class Attempts {
  private Attempts() {}

  public static boolean areComplete(Generation generation) {
    return generation.rows().unevaluated().length == 0;
  }

  /** The rows that have a result, be it a failure or a rejection. */
  public static EvaluatedRows solutions(Generation generation) {
    return areComplete(generation)
        ? generation.solutions()
        : generation.solutions().take(generation.attempted().nonzero());
  }

  /** The ranker's weights. If rows lack a result they get 0, and the others' weights sum to 0. */
  public static Matrix weights(Generation generation, Ranker ranker) {
    if (areComplete(generation)) {
      return generation.weights(ranker);
    }
    Matrix rows = generation.attempted().nonzero();
    Matrix zeros = rows.backend().filled(generation.size(), 1, 0);
    if (rows.rows() < 2) {
      return zeros;
    }
    Matrix weights = generation.solutions().take(rows).weights(ranker).max(-1e100).min(1e100);
    return zeros.with(rows, weights.sub(weights.sum() / rows.rows()));
  }
}
