package dev.evobook.search.distribution;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.Recipe;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;

/**
 * Separable natural evolution strategies (Schaul, Glasmachers and Schmidhuber, 2011): a Gaussian
 * with one deviation for each variable. A step costs time in proportion to the length, so it suits
 * large problems whose variables do not depend strongly on each other.
 *
 * <pre>{@code
 * var searcher = Snes.on(TestFunctions.sphere(5).seed(1).build())
 *     .popsize(20).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Snes extends Searcher {
  private static final String NAME = "SNES";

  private Snes(Recipe recipe) {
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

  /** The options of {@link Snes}. */
  public static final class Builder extends NesBuilder<Builder> {
    private Builder(Problem problem) {
      super(NAME, problem);
    }

    @Override
    public Snes build() {
      return new Snes(recipe(NAME, Update::new));
    }
  }

  /**
   * One step, after algorithm 6 of Wierstra and others, "Natural Evolution Strategies" (2014). A
   * sample is center + stdev s for standard noise s. With its utility u, the center moves by its
   * rate times stdev sum(u s), and the deviations grow by exp(rate / 2 sum(u (s^2 - 1))).
   */
  private static final class Update extends NaturalGradient {
    Update(Builder options, Rng rng) {
      super(options, rng, usualRate(options.searchSpace().length()));
    }

    private static double usualRate(int length) {
      return (3 + Math.log(length)) / (5 * Math.sqrt(length));
    }

    @Override
    public void learn(Generation generation, Rng rng) {
      Matrix utilities = utilities(generation);
      // The natural gradients: the sums of u s and of u (s^2 - 1) over the standardized samples s.
      // The utilities u sum to 0, so the 1 drops out.
      Matrix.Moments sums = moments(generation, utilities);

      moveTo(
          center.add(sums.first().mul(stdev).mul(centerLearningRate)),
          stdev.mul(sums.second().mul(stdevLearningRate / 2).exp()));
    }
  }
}
