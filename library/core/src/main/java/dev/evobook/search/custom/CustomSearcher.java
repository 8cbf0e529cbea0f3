package dev.evobook.search.custom;

import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import java.util.function.Function;

/**
 * A searcher that runs a {@link Strategy} of your own.
 *
 * <pre>{@code
 * Function<Problem, Strategy> uniform = problem -> new Strategy() {
 *     public double[][] propose(java.util.random.RandomGenerator random) {
 *         return new double[][] {random.doubles(problem.solutionLength(), -1, 1).toArray()};
 *     }
 *
 *     public void learn(SolutionBatch evaluated, java.util.random.RandomGenerator random) {}
 * };
 * CustomSearcher.on(TestFunctions.sphere(2).build(), "Uniform", uniform).build().run(100);
 * }</pre>
 */
public final class CustomSearcher extends Searcher {
  private CustomSearcher(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @param name what charts show, and what a checkpoint must match
   * @param strategy makes a new strategy for the problem; it is called again for each restore
   * @throws IllegalArgumentException if the name is blank
   */
  public static Builder on(
      Problem problem, String name, Function<Problem, ? extends Strategy> strategy) {
    if (Checks.present("The name", name).isBlank()) {
      throw new IllegalArgumentException("A searcher's name must not be blank.");
    }
    return new Builder(problem, name, Checks.present("The maker of the strategy", strategy));
  }

  /** Tries a strategy on small problems, and reports which of a searcher's promises it keeps. */
  public static StrategyReport check(Function<Problem, ? extends Strategy> strategy) {
    Checks.present("The maker of the strategy", strategy);
    return new StrategyChecks(problem -> on(problem, "The strategy", strategy)).run();
  }

  /** The options of {@link CustomSearcher}. */
  public static final class Builder extends SearcherBuilder<Builder> {
    private final Problem problem;
    private final String name;
    private final Function<Problem, ? extends Strategy> maker;

    private Builder(Problem problem, String name, Function<Problem, ? extends Strategy> maker) {
      super(problem);
      this.problem = problem;
      this.name = name;
      this.maker = maker;
    }

    @Override
    public CustomSearcher build() {
      return new CustomSearcher(
          recipe(
                  name,
                  (options, rng) ->
                      new StrategyAlgorithm(
                          name,
                          Checks.present("The strategy", maker.apply(problem)),
                          evaluation().domain()))
              .inUsersUnits());
    }
  }
}
