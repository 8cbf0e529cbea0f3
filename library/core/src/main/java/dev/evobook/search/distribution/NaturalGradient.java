package dev.evobook.search.distribution;

import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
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

  @Override
  public void visit(State state) {
    super.visit(state);
    centerLearningRate = state.number("center_learning_rate", centerLearningRate);
    stdevLearningRate = state.number("stdev_learning_rate", stdevLearningRate);
  }
}
