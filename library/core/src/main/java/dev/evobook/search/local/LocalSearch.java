package dev.evobook.search.local;

import dev.evobook.internal.local.LocalRuns;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Console;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;

/**
 * Descends to the nearest optimum of a smooth problem in few evaluations: by quasi-Newton SQP with
 * bounds, inequalities and equalities, or by Levenberg-Marquardt on {@link Problem#leastSquares}.
 * Its finite differences are one batch, which workers share.
 *
 * <p>Without a budget {@link #run()} ends at the first optimum. With one, the search restarts from
 * random points until the budget is spent.
 *
 * <pre>{@code
 * var searcher = LocalSearch.on(TestFunctions.rosenbrock(5).seed(1).build()).build();
 * searcher.run();
 * }</pre>
 */
public final class LocalSearch extends Searcher {
  private static final String NAME = "Local search";

  private LocalSearch(Recipe recipe) {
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

  /** The options of {@link LocalSearch}. */
  public static final class Builder extends SearcherBuilder<Builder> {
    private double[] centerInit = new double[0];
    private int maxRestarts = -1;

    private Builder(Problem problem) {
      super(problem);
      ProblemRequirements.oneObjective(NAME, domain());
      ProblemRequirements.realVariables(NAME, domain());
    }

    /**
     * Where the first descent starts: one value for each variable, or one for all.
     *
     * @throws IllegalArgumentException if a value is outside its bounds, or their number does not
     *     fit
     */
    @Option(
        value = "starting point: one value for each variable, or one for all",
        byDefault = "the variables' starts, or else drawn from the middle of the initial bounds")
    public Builder centerInit(double... start) {
      Domain user = domain().user();
      double[] x =
          Checks.perVariable("centerInit", Checks.finite("centerInit", start), user.length());
      double[] lower = user.lower();
      double[] upper = user.upper();
      for (int i = 0; i < x.length; i++) {
        Checks.between(
            "centerInit of " + user.schema().variableNames().get(i), x[i], lower[i], upper[i]);
      }
      centerInit = x;
      return this;
    }

    /**
     * The most descents after the first, each from a random point within the initial bounds.
     *
     * @throws IllegalArgumentException if {@code count} is below 0
     */
    @Option(value = "most restarts", byDefault = "0; with a budget, until that is spent")
    public Builder maxRestarts(int count) {
      maxRestarts = Checks.atLeast("maxRestarts", count, 0);
      return this;
    }

    private LocalRuns algorithm(Rng rng) {
      Domain box = domain();
      double[] given =
          (centerInit.length > 0 ? box.fromUser(box.backend().row(centerInit)) : box.start())
              .toDoubles();
      int limit = maxRestarts >= 0 ? maxRestarts : budgetOrZero() > 0 ? Integer.MAX_VALUE : 0;
      LocalRuns runs = new LocalRuns(box, evaluation().setup(), given, limit, rng);
      if (centerInit.length > 0) {
        runs.keepStart();
      }
      return runs;
    }

    @Override
    public LocalSearch build() {
      if (evaluation().setup().nature().noisy()) {
        Console.notice(
            NAME
                + " takes its slopes from tiny differences, which this problem's noise will drown. AutoSearch, Bayesian and CmaEs allow for noise.");
      }
      return new LocalSearch(recipe(NAME, Builder::algorithm));
    }
  }
}
