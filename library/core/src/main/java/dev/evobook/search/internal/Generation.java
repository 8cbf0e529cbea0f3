package dev.evobook.search.internal;

import dev.evobook.internal.Checks;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.array.Weights;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.store.Scored;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;
import dev.evobook.ranking.Sense;
import java.util.stream.IntStream;

/**
 * An evaluated batch, in the order in which it was proposed.
 *
 * @param solutions the solutions as they were evaluated: inside the bounds
 * @param samples the rows as they were proposed, apart from those that the user replaced
 * @param edited whether the user replaced any, so that remembered noise no longer matches them
 */
public record Generation(Scored solutions, Matrix samples, boolean edited) {
  public int size() {
    return solutions.size();
  }

  /** A column with 1 for each of the proposed rows that the user replaced, and 0 for the others. */
  public Matrix differsFrom(Matrix proposed) {
    return samples.equalTo(proposed).rowSums().less(samples.cols());
  }

  /** The rows from best to worst. Not to be changed. */
  public int[] order() {
    return solutions.order(0);
  }

  /** One weight for each row. If any is infeasible, the ranker gets places instead of fitnesses. */
  public double[] weights(Ranker ranker) {
    if (ranker == Ranking.NES) {
      return Weights.nes(order());
    } else if (ranker == Ranking.CENTERED || ranker == Ranking.LINEAR) {
      return Weights.linear(order(), ranker == Ranking.CENTERED ? -0.5 : 0);
    }
    Sense sense = solutions.schema().senses().get(0);
    double[] fitnesses = solutions.evals(0);
    if (IntStream.range(0, size()).anyMatch(row -> solutions.violation(row) > 0)) {
      int[] order = order();
      for (int place = 0; place < order.length; place++) {
        fitnesses[order[place]] = sense == Sense.MIN ? place : -place;
      }
    }
    double[] weights = Callbacks.call(() -> ranker.rank(fitnesses, sense));
    if (weights == null || weights.length != size()) {
      throw new IllegalArgumentException(
          "The ranker must return one weight for each of the " + size() + " fitnesses.");
    }
    return Checks.finite("The ranker's weights", weights);
  }
}
