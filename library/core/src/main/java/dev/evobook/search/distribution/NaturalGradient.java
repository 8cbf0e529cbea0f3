package dev.evobook.search.distribution;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import dev.evobook.ranking.Ranking;
import java.util.Objects;

/** What the natural evolution strategies share: their utilities and two learning rates. */
abstract class NaturalGradient extends DiagonalGaussian {
  double centerLearningRate;
  double stdevLearningRate;

  NaturalGradient(NesBuilder<?> options, Rng rng, double usualStdevRate) {
    super(options, rng, options.usualPopsize(), Ranking.NES);
    centerLearningRate = options.centerLearningRate;
    stdevLearningRate = Objects.requireNonNullElse(options.stdevLearningRate, usualStdevRate);
  }

  /**
   * The learning rates are made for utilities that sum to 0 and whose sizes sum to about 1, so
   * those of other rankers are shifted and scaled to that.
   */
  final Matrix utilities(Generation generation) {
    if (ranker == Ranking.NES) {
      return Attempts.weights(generation, ranker);
    }
    Matrix weights = centeredWeights(generation);
    return weights.div(Math.max(Double.MIN_NORMAL, weights.abs().sum()));
  }

  @Override
  public void visit(State state) {
    super.visit(state);
    centerLearningRate = state.number("center_learning_rate", centerLearningRate);
    stdevLearningRate = state.number("stdev_learning_rate", stdevLearningRate);
  }
}
