package dev.evobook.search.distribution;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;

/**
 * The cross-entropy method (Rubinstein, 1999): a Gaussian with one deviation for each variable is
 * fitted, again and again, to the best share of its own samples.
 *
 * <p>The elite's spread is measured from the center that it was drawn from. Measured from its own
 * mean, the spread would shrink even on a slope, and the search would stall short of the optimum.
 *
 * <pre>{@code
 * var searcher = Cem.on(TestFunctions.sphere(5).seed(1).build())
 *     .parenthoodRatio(0.2).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Cem extends Searcher {
  private static final String NAME = "CEM";

  private Cem(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException unless the problem has one objective and real variables
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Cem}. A ranker serves only to choose the elite. */
  public static final class Builder extends DistributionBuilder<Builder> {
    private double parenthoodRatio = 0.25;
    private double stdevLearningRate = 0.5;

    private Builder(Problem problem) {
      super(NAME, problem);
    }

    /** The share of the population that forms the elite, which has at least one member. */
    @Option(value = "share of the population that forms the elite", byDefault = "0.25")
    public Builder parenthoodRatio(double share) {
      parenthoodRatio =
          Checks.between("parenthoodRatio", Checks.positive("parenthoodRatio", share), 0, 1);
      return this;
    }

    /**
     * How far the variances move towards the elite's in a step: 1 is all the way, 0 not at all.
     *
     * @throws IllegalArgumentException if {@code rate} is not from 0 to 1
     */
    @Option(value = "how far the variances move towards the elite's in a step", byDefault = "0.5")
    public Builder stdevLearningRate(double rate) {
      stdevLearningRate = Checks.between("stdevLearningRate", rate, 0, 1);
      return this;
    }

    @Override
    public Cem build() {
      return new Cem(recipe(NAME, Update::new));
    }
  }

  private static final class Update extends DiagonalGaussian {
    private double parenthoodRatio;
    private double stdevLearningRate;

    Update(Builder options, Rng rng) {
      super(options, rng, options.popsizeOr(10 * options.usualPopsize()), Ranking.LINEAR);
      parenthoodRatio = options.parenthoodRatio;
      stdevLearningRate = options.stdevLearningRate;
    }

    @Override
    public void learn(Generation generation, Rng rng) {
      EvaluatedRows solutions = Attempts.solutions(generation);
      if (solutions.size() < 2) {
        return;
      }
      int count = (int) Math.max(1, Math.round(parenthoodRatio * solutions.size()));
      Matrix leaders = solutions.weights(ranker).mul(-1).order().rowRange(0, count);
      Matrix elite = solutions.values().takeRows(leaders);
      Matrix.Moments means =
          elite.moments(center, stdev, domain.backend().filled(count, 1, 1.0 / count), false);
      Matrix growth = means.second().min(1e300).mul(stdevLearningRate).add(1 - stdevLearningRate);
      moveTo(center.add(means.first().mul(stdev)), stdev.mul(growth.sqrt()));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      parenthoodRatio = state.number("parenthood_ratio", parenthoodRatio);
      stdevLearningRate = state.number("stdev_learning_rate", stdevLearningRate);
    }
  }
}
