package dev.evobook.search.gradient;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.search.Start;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Projected gradient descent, or ascent on a problem that maximizes. DJL's autograd gives the
 * gradient, so the fitness function must be written in NDArray operations; it is called once a
 * step. The iterate is projected on the bounds and on the tangent planes of declared constraints,
 * and a post-iteration hook can project it on any other set. It steps in the variables' own units,
 * also those of log variables. There is no ask and tell.
 *
 * <pre>{@code
 * var searcher = GradientDescent.on(Problem.minimize(x -> x.square().sum()).solutionLength(5).build())
 *     .stepSize(0.1).build();
 * searcher.run(20);
 * }</pre>
 */
public final class GradientDescent extends Searcher {
  private static final String NAME = "Gradient descent";

  private GradientDescent(Recipe recipe) {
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

  /** The options of {@link GradientDescent}. */
  public static final class Builder extends SearcherBuilder<Builder> {
    private double @Nullable [] centerInit;
    private double stepSize = Double.NaN;

    private Builder(Problem problem) {
      super(problem);
      ProblemRequirements.oneObjective(NAME, domain());
      ProblemRequirements.realVariables(NAME, domain());
      Autograd.requireArrays("The fitness function", evaluation().fitness());
      Tangents.constraints(evaluation())
          .forEach(
              constraint ->
                  Autograd.requireArrays(
                      Tangents.roleOf(constraint), Objects.requireNonNull(constraint.function())));
    }

    /** The first iterate: one value for each variable, or one for all. */
    @Option(
        value = "first iterate: one value for each variable, or one for all",
        byDefault = "the variables' starting values, or else drawn within the initial bounds")
    public Builder centerInit(double... point) {
      centerInit = Start.point("centerInit", point, domain());
      return this;
    }

    /** The first iterate. */
    public Builder centerInit(NDArray point) {
      return centerInit(Shapes.flatten(point));
    }

    /**
     * The fixed factor by which the gradient is multiplied.
     *
     * @throws IllegalArgumentException if {@code size} is not a finite number above 0
     */
    @Option(
        value = "fixed factor of the gradient",
        byDefault = "adapted to the curvature in every step")
    public Builder stepSize(double size) {
      stepSize = Checks.positive("stepSize", size);
      return this;
    }

    @Override
    public GradientDescent build() {
      return new GradientDescent(recipe(NAME, Builder::algorithm).inUsersUnits());
    }

    private Algorithm algorithm(Rng rng) {
      return new Descent(evaluation(), Start.center(domain(), centerInit, rng), stepSize);
    }
  }
}
