package dev.evobook.search.local;

import dev.evobook.internal.local.Annealing;
import dev.evobook.internal.local.Starts;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;

/**
 * Simulated annealing, the first choice for permutations and bits; it takes every other kind of
 * variable too. It sets its own temperatures, so that it has cooled when the budget is spent.
 * Without a budget it cools again and again, each time for twice as long.
 *
 * <pre>{@code
 * var ones = Problem.maximize(Fitness.plain(x -> Arrays.stream(x).sum()))
 *     .solutionLength(30).binary().seed(1).build();
 * var searcher = SimulatedAnnealing.on(ones).budget(1000).build();
 * searcher.run();
 * }</pre>
 */
public final class SimulatedAnnealing extends Searcher {
  private static final String NAME = "Annealing";

  private SimulatedAnnealing(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException if the problem has several objectives
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link SimulatedAnnealing}. */
  public static final class Builder extends SearcherBuilder<Builder> {
    private int popsize;

    private Builder(Problem problem) {
      super(problem);
      ProblemRequirements.oneObjective(NAME, domain());
    }

    /**
     * The number of changes that a step tries side by side. It accepts one of them at most.
     *
     * @throws IllegalArgumentException if {@code popsize} is below 1
     */
    @Option(value = "changes tried in a step", byDefault = "from 1 to 100, more as fewer pass")
    public Builder popsize(int popsize) {
      this.popsize = Checks.atLeast("popsize", popsize, 1);
      return this;
    }

    private Annealing algorithm(Rng rng) {
      double[] start = Starts.completed(domain(), domain().start().toDoubles(), rng);
      return new Annealing(domain(), start, budgetOrZero(), popsize);
    }

    @Override
    public SimulatedAnnealing build() {
      return new SimulatedAnnealing(recipe(NAME, Builder::algorithm));
    }
  }
}
