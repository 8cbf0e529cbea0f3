package dev.evobook.search.population;

import dev.evobook.internal.Facades;
import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.store.Scored;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.internal.Recipe;
import dev.evobook.search.internal.Requirements;
import java.util.HashSet;
import java.util.Set;

/**
 * An elitist genetic algorithm for one objective: the best distinct solutions among parents and
 * children survive. Its default operators follow the kind of the variables: real, integer, mixed,
 * binary or a permutation.
 */
public final class GeneticAlgorithm extends Searcher {
  private static final String NAME = "GA";

  private GeneticAlgorithm(Recipe recipe) {
    super(recipe);
  }

  /** Starts the options of a searcher on the problem. */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link GeneticAlgorithm}. */
  public static final class Builder extends GeneticBuilder<Builder> {
    private Builder(Problem problem) {
      super(problem, Crossover.sbx(2));
      Requirements.oneObjective(NAME, Facades.open(problem).domain());
    }

    @Override
    public GeneticAlgorithm build() {
      return new GeneticAlgorithm(recipe(NAME, (options, rng) -> new Update(options)));
    }
  }

  private record Identity(double cost, double violation, double fingerprint) {}

  private static final class Update extends Generational {
    Update(Builder options) {
      super(options, options.popsizeOr(100));
    }

    /** Copies go to the back, or they would soon fill the population and leave nothing to cross. */
    @Override
    int[] rank(Scored pool, Rng rng) {
      double[] fingerprints = fingerprints(pool.values());
      double[] demotion = new double[pool.size()];
      Set<Identity> seen = new HashSet<>();
      for (int row : pool.order(0)) {
        boolean first =
            seen.add(new Identity(pool.cost(row, 0), pool.violation(row), fingerprints[row]));
        demotion[row] = pool.failed(row) ? 2 : first ? 0 : 1;
      }
      return Sorting.order(demotion, pool.order(0));
    }

    /**
     * A number that equal rows share. Many orderings describe one thing, such as a tour from
     * another start, so for permutations equal fitness alone marks a copy.
     */
    private double[] fingerprints(Matrix rows) {
      if (domain.isPermutation()) {
        return new double[rows.rows()];
      }
      return rows.mul(Backend.host().uniform(0, 1, rows.cols())).rowSums().toDoubles();
    }
  }
}
