package dev.evobook.search.population;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.matrix.EqualStretches;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import java.util.ArrayList;
import java.util.List;

/**
 * An elitist genetic algorithm for one objective: the best distinct solutions among parents and
 * children survive. Its default operators follow the kind of the variables: real, integer, mixed,
 * binary or a permutation.
 *
 * <pre>{@code
 * var searcher = GeneticAlgorithm.on(TestFunctions.sphere(5).seed(1).build())
 *     .popsize(50).build();
 * searcher.run(20);
 * }</pre>
 */
public final class GeneticAlgorithm extends Searcher {
  private static final String NAME = "GA";

  private GeneticAlgorithm(Recipe recipe) {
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

  /** The options of {@link GeneticAlgorithm}. */
  public static final class Builder extends GeneticBuilder<Builder> {
    private Builder(Problem problem) {
      super(problem, Crossover.sbx(2));
      ProblemRequirements.oneObjective(NAME, Facades.open(problem).domain());
    }

    @Override
    public GeneticAlgorithm build() {
      return new GeneticAlgorithm(recipe(NAME, (options, rng) -> new Update(options)));
    }
  }

  private static final class Update extends Generational {
    Update(Builder options) {
      super(options, options.popsizeOr(100));
    }

    /** Copies go to the back, or they would soon fill the population and leave nothing to cross. */
    @Override
    Matrix rank(EvaluatedRows pool, Rng rng) {
      List<Matrix> identity = new ArrayList<>(pool.keys(0));
      // Many orderings describe one thing, such as a tour from another start, so for permutations
      // equal fitness alone marks a copy.
      if (!domain.isPermutation()) {
        identity.add(fingerprints(pool.values()));
      }
      Matrix sorted = pool.backend().order(identity);
      Matrix copies =
          new EqualStretches(identity.stream().map(column -> column.take(sorted)).toList())
              .starts()
              .not();
      Matrix order = pool.order(0);
      return order.take(pool.succeeded().select(copies.placedAt(sorted), 2).take(order).order());
    }

    /** A number that equal rows share. */
    private static Matrix fingerprints(Matrix rows) {
      return rows.mul(rows.backend().fractions(0, rows.cols()).transpose()).rowSums();
    }
  }
}
