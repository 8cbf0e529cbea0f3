package dev.evobook.search.bayesian;

import dev.evobook.internal.bayesian.BayesianSearch;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Console;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;

/**
 * Bayesian optimization, for tens to a few hundred slow evaluations. It fits a Gaussian process to
 * all results so far, and evaluates where the expected improvement is greatest. It takes every kind
 * of variable, constraints, failures and noise.
 *
 * <pre>{@code
 * var searcher = Bayesian.on(TestFunctions.sphere(3).seed(1).build())
 *     .popsize(2).budget(20).build();
 * searcher.run();
 * }</pre>
 */
public final class Bayesian extends Searcher {
  private static final String NAME = "Bayesian";

  private Bayesian(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException if the problem has several objectives, a permutation, or more
   *     than 200 variables
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Bayesian}. */
  public static final class Builder extends SearcherBuilder<Builder> {
    private static final int MOST_VARIABLES = 200;

    private int popsize = -1;
    private int initialDesign = -1;

    private Builder(Problem problem) {
      super(problem);
      ProblemRequirements.oneObjective(NAME, domain());
      ProblemRequirements.noPermutation(NAME, domain());
      if (domain().length() > MOST_VARIABLES) {
        throw new IllegalArgumentException(
            NAME
                + " models at most "
                + MOST_VARIABLES
                + " variables, but this problem has "
                + domain().length()
                + ": use CmaEs or Snes.");
      }
    }

    /**
     * The number of solutions in a step. One learns most from each evaluation; more keep several
     * workers or a laboratory busy.
     *
     * @throws IllegalArgumentException if {@code popsize} is below 1
     */
    @Option(value = "solutions in a step, to be evaluated side by side", byDefault = "1")
    public Builder popsize(int popsize) {
      this.popsize = Checks.atLeast("popsize", popsize, 1);
      return this;
    }

    /**
     * The number of solutions that are spread evenly before the model chooses any. Those given to
     * {@code startFrom} count among them.
     *
     * @throws IllegalArgumentException if {@code count} is below 2
     */
    @Option(
        value = "solutions spread evenly before the model chooses",
        byDefault = "twice the variables and one, at most a third of the budget")
    public Builder initialDesign(int count) {
      initialDesign = Checks.atLeast("initialDesign", count, 2);
      return this;
    }

    @Override
    public Bayesian build() {
      int workers = evaluation().setup().workers();
      if (workers > 1 && popsize < 0) {
        Console.notice(
            NAME
                + " proposes one solution a step, so it uses one of the problem's "
                + workers
                + " workers. Call popsize("
                + workers
                + ") to use them all.");
      }
      return new Bayesian(
          recipe(
              NAME,
              (options, rng) ->
                  new BayesianSearch(
                      options.domain(),
                      options.evaluation(),
                      Math.max(1, options.popsize),
                      options.designSize(),
                      rng)));
    }

    private int designSize() {
      return initialDesign > 0
          ? initialDesign
          : BayesianSearch.usualDesign(domain().length(), budgetOrZero());
    }
  }
}
