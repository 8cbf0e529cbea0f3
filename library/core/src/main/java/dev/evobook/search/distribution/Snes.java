package dev.evobook.search.distribution;

import dev.evobook.internal.Checks;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.internal.Generation;
import dev.evobook.search.internal.Recipe;
import java.util.Arrays;

/**
 * Separable natural evolution strategies (Schaul, Glasmachers and Schmidhuber, 2011): a Gaussian
 * with one deviation for each variable. A step costs time in proportion to the length, so it suits
 * large problems whose variables do not depend strongly on each other.
 */
public final class Snes extends Searcher {
  private static final String NAME = "SNES";

  private Snes(Recipe recipe) {
    super(recipe);
  }

  /** Starts the options of a searcher on the problem. */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Snes}. */
  public static final class Builder extends DistributionBuilder<Builder> {
    private double centerLearningRate = 1;
    private double stdevLearningRate;

    private Builder(Problem problem) {
      super(NAME, problem);
      int length = problem.solutionLength();
      stdevLearningRate = (3 + Math.log(length)) / (5 * Math.sqrt(length));
    }

    /** The learning rate of the center. */
    @Option(value = "learning rate of the center", byDefault = "1")
    public Builder centerLearningRate(double rate) {
      centerLearningRate = Checks.positive("centerLearningRate", rate);
      return this;
    }

    /** The learning rate of the deviations; 0 keeps them fixed. */
    @Option(
        value = "learning rate of the deviations",
        byDefault = "(3 + ln length) / (5 sqrt length)")
    public Builder stdevLearningRate(double rate) {
      stdevLearningRate = rate == 0 ? 0 : Checks.positive("stdevLearningRate", rate);
      return this;
    }

    @Override
    public Snes build() {
      return new Snes(recipe(NAME, Update::new));
    }
  }

  private static final class Update extends DiagonalGaussian {
    private double centerLearningRate;
    private double stdevLearningRate;

    Update(Builder options, Rng rng) {
      super(options, rng, options.usualPopsize(), Ranking.NES);
      centerLearningRate = options.centerLearningRate;
      stdevLearningRate = options.stdevLearningRate;
    }

    @Override
    public void learn(Generation generation, Rng rng) {
      double[] utilities = generation.weights(ranker);
      // The natural gradients: the sums of u s and of u (s^2 - 1) over the standardized samples s.
      Matrix.Moments sums = generation.samples().moments(center, stdev, utilities, utilities);
      Matrix stdevGradient = sums.second().sub(Arrays.stream(utilities).sum());
      moveTo(
          center.add(sums.first().mul(stdev).mul(centerLearningRate)),
          stdev.mul(stdevGradient.mul(stdevLearningRate / 2).exp()));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      centerLearningRate = state.number("center_learning_rate", centerLearningRate);
      stdevLearningRate = state.number("stdev_learning_rate", stdevLearningRate);
    }
  }
}
