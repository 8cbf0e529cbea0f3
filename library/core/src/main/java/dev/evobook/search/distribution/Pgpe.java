package dev.evobook.search.distribution;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Policy gradients with parameter-based exploration (Sehnke et al., 2010), with symmetric sampling.
 * It estimates a gradient from pairs of opposite samples and hands it to an optimizer, which suits
 * very long solutions and noisy fitnesses, such as the weights of a policy.
 *
 * <p>With no {@link Builder#centerLearningRate}, steps are measured in the current standard
 * deviations, so they need no tuning to the problem's scale and shrink as the search settles.
 *
 * <pre>{@code
 * var searcher = Pgpe.on(TestFunctions.sphere(5).seed(1).build())
 *     .optimizer("adam").build();
 * searcher.run(20);
 * }</pre>
 */
public final class Pgpe extends Searcher {
  private static final String NAME = "PGPE";

  private Pgpe(Recipe recipe) {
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

  /** How the estimated gradient becomes a step of the center. */
  public enum Optimizer {
    /** The gradient's direction alone, with momentum and a top speed (Toklu et al., 2020). */
    CLIPUP,
    /** Running means of the gradient and of its square (Kingma and Ba, 2015). */
    ADAM,
    /** The gradient itself, with momentum if any is given. */
    SGD
  }

  /** The options of {@link Pgpe}. */
  public static final class Builder extends DistributionBuilder<Builder> {
    private Optimizer optimizer = Optimizer.CLIPUP;
    private double centerLearningRate;
    private double maxSpeed;
    private @Nullable Double momentum;
    private double stdevLearningRate = 0.1;
    private double stdevMaxChange = 0.2;

    private Builder(Problem problem) {
      super(NAME, problem);
    }

    /** How the gradient becomes a step. */
    @Option(value = "how the gradient becomes a step: CLIPUP, ADAM or SGD", byDefault = "CLIPUP")
    public Builder optimizer(Optimizer optimizer) {
      this.optimizer = Checks.present("The optimizer", optimizer);
      return this;
    }

    /**
     * The optimizer of that name, in any letter case.
     *
     * @throws IllegalArgumentException if there is none of that name
     */
    public Builder optimizer(String name) {
      return optimizer(Checks.named("optimizer", name, Optimizer.values()));
    }

    /**
     * The optimizer's step size, in the units of the variables.
     *
     * @throws IllegalArgumentException if {@code rate} is not a finite number above 0
     */
    @Option(value = "the optimizer's step size", byDefault = "follows the standard deviations")
    public Builder centerLearningRate(double rate) {
      centerLearningRate = Checks.positive("centerLearningRate", rate);
      return this;
    }

    /**
     * ClipUp's longest step, in the units of the variables. Alone, it sets the rate to its half.
     *
     * @throws IllegalArgumentException if {@code speed} is not a finite number above 0
     */
    @Option(value = "ClipUp's longest step", byDefault = "twice the step size")
    public Builder maxSpeed(double speed) {
      maxSpeed = Checks.positive("maxSpeed", speed);
      return this;
    }

    /**
     * The share of the last step that carries over; for Adam, the decay of the first moment.
     *
     * @throws IllegalArgumentException if {@code momentum} is not from 0 to 0.9999
     */
    @Option(value = "share of the last step that carries over", byDefault = "0.9; 0 for SGD")
    public Builder momentum(double momentum) {
      this.momentum = Checks.between("momentum", momentum, 0, 0.9999);
      return this;
    }

    /**
     * The learning rate of the deviations; 0 keeps them fixed.
     *
     * @throws IllegalArgumentException if {@code rate} is negative or not finite
     */
    @Option(value = "learning rate of the deviations", byDefault = "0.1")
    public Builder stdevLearningRate(double rate) {
      stdevLearningRate = rate == 0 ? 0 : Checks.positive("stdevLearningRate", rate);
      return this;
    }

    /**
     * The largest share by which a deviation changes in one step.
     *
     * @throws IllegalArgumentException if {@code share} is not from 0 to 0.99
     */
    @Option(value = "largest share by which a deviation changes in a step", byDefault = "0.2")
    public Builder stdevMaxChange(double share) {
      stdevMaxChange = Checks.between("stdevMaxChange", share, 0, 0.99);
      return this;
    }

    @Override
    public Pgpe build() {
      if (popsizeOr(2) % 2 != 0) {
        throw new IllegalArgumentException(
            "PGPE samples in pairs, so popsize must be even, but is " + popsizeOr(2) + ".");
      }
      if (maxSpeed > 0 && optimizer != Optimizer.CLIPUP) {
        throw new IllegalArgumentException(
            "maxSpeed is an option of ClipUp: leave it out with " + optimizer + ".");
      }
      return new Pgpe(recipe(NAME, Update::new));
    }
  }

  private static final class Update extends DiagonalGaussian {

    private final Ascent ascent;
    private boolean relative;
    private double stdevLearningRate;
    private double stdevMaxChange;

    Update(Builder options, Rng rng) {
      super(options, rng, options.popsizeOr(2 * options.usualPopsize()), Ranking.CENTERED);
      double rate =
          options.centerLearningRate > 0 ? options.centerLearningRate : options.maxSpeed / 2;
      relative = rate == 0;
      if (relative) {
        // Toklu's rule: the distribution's radius is 15 top speeds, or 30 step sizes.
        rate =
            switch (options.optimizer) {
              case CLIPUP -> Math.sqrt(domain.length()) / 30;
              case ADAM -> 0.1;
              case SGD -> 1;
            };
      }
      ascent =
          new Ascent(
              options.optimizer,
              rate,
              Objects.requireNonNullElse(
                  options.momentum, options.optimizer == Optimizer.SGD ? 0 : 0.9),
              options.maxSpeed > 0 ? options.maxSpeed : 2 * rate,
              domain.backend().filled(1, domain.length(), 0));
      stdevLearningRate = options.stdevLearningRate;
      stdevMaxChange = options.stdevMaxChange;
    }

    @Override
    boolean isMirrored() {
      return true;
    }

    @Override
    public void learn(Generation generation, Rng rng) {
      Matrix weights = centeredWeights(generation).div(popsize);
      // Over the pairs s and -s, these sums are the paper's means of s (r+ - r-) / 2 and of
      // (s^2 - 1) ((r+ + r-) / 2 - baseline).
      Matrix.Moments sums = moments(generation, weights);
      Matrix step =
          relative ? ascent.step(sums.first()).mul(stdev) : ascent.step(sums.first().mul(stdev));
      Matrix change = sums.second().mul(stdevLearningRate).max(-stdevMaxChange).min(stdevMaxChange);
      moveTo(center.add(step), stdev.mul(change.add(1)));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      ascent.visit(state.within("optimizer"));
      relative = state.flag("relative_steps", relative);
      stdevLearningRate = state.number("stdev_learning_rate", stdevLearningRate);
      stdevMaxChange = state.number("stdev_max_change", stdevMaxChange);
    }
  }
}
