package dev.evobook.internal.search;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Weights;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.support.Checks;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;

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

  /** A column of weights. If any row is infeasible, the ranker gets places instead of fitnesses. */
  public Matrix weights(Ranker ranker) {
    if (!(ranker instanceof Ranking builtIn)) {
      return ownWeights(ranker);
    }
    return switch (builtIn) {
      case LINEAR -> Weights.linear(order(), 0);
      case CENTERED -> Weights.linear(order(), -0.5);
      case NES -> Weights.nes(order());
      case NORMALIZED -> Weights.normalized(costs());
      case RAW -> Weights.raw(costs());
    };
  }

  private Matrix costs() {
    return solutions.violations().largest() > 0
        ? solutions.backend().range(size()).placedAt(order())
        : solutions.costs(0);
  }

  private Matrix ownWeights(Ranker ranker) {
    Schema schema = solutions.schema();
    double[] fitnesses = costs().mul(schema.sign(0)).add(0).toDoubles();
    double[] weights = ArrayScope.call(() -> ranker.rank(fitnesses, schema.senses().get(0)));
    if (weights == null || weights.length != size()) {
      throw new IllegalArgumentException(
          "The ranker must return one weight for each of the " + size() + " fitnesses.");
    }
    return solutions.backend().column(Checks.finite("The ranker's weights", weights));
  }
}
