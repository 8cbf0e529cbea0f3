package dev.evobook.internal.search;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.ranking.Ranker;

/**
 * An evaluated batch, in the order in which it was proposed.
 *
 * @param solutions the solutions as they were evaluated: inside the bounds
 * @param samples the rows as they were proposed, apart from those that the user replaced
 * @param edited whether the user replaced any, so that remembered noise no longer matches them
 */
public record Generation(EvaluatedRows solutions, Matrix samples, boolean edited) {
  public int size() {
    return solutions.size();
  }

  /** A column with 1 for each of the proposed rows that the user replaced, and 0 for the others. */
  public Matrix differsFrom(Matrix proposed) {
    return samples.equalTo(proposed).rowSums().less(samples.cols());
  }

  /** The rows from best to worst. */
  public Matrix order() {
    return solutions.order(0);
  }

  /** See {@link EvaluatedRows#weights}. */
  public Matrix weights(Ranker ranker) {
    return solutions.weights(ranker);
  }
}
