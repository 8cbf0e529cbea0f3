package dev.evobook.search.population;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Attempts;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.search.ProblemRequirements;
import dev.evobook.internal.search.Recipe;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;

/**
 * Cooperative synapse neuroevolution (Gomez, Schmidhuber and Miikkulainen, 2008). Each variable's
 * values form a subpopulation. In a step, children of the best quarter replace the worst quarter,
 * and the others trade values within each subpopulation, the more the worse they are. The whole
 * population is evaluated in every step, so a lucky draw of a noisy fitness does not last.
 *
 * <pre>{@code
 * var searcher = Cosyne.on(TestFunctions.sphere(5).seed(1).build())
 *     .popsize(40).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Cosyne extends Searcher {
  private static final String NAME = "CoSyNE";

  private Cosyne(Recipe recipe) {
    super(recipe);
  }

  /**
   * Starts the options of a searcher on the problem.
   *
   * @throws IllegalArgumentException if the problem has several objectives or a permutation
   */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Cosyne}. */
  public static final class Builder extends GeneticBuilder<Builder> {
    private boolean permuteAll;

    private Builder(Problem problem) {
      super(problem, Crossover.sbx(2));
      Domain domain = Facades.open(problem).domain();
      ProblemRequirements.oneObjective(NAME, domain);
      ProblemRequirements.noPermutation(NAME, domain);
    }

    /** Whether every value outside the best solution is traded, whatever its solution's rank. */
    @Option(value = "whether all values outside the best solution are traded", byDefault = "false")
    public Builder permuteAll(boolean all) {
      permuteAll = all;
      return this;
    }

    @Override
    public Cosyne build() {
      return new Cosyne(recipe(NAME, (options, rng) -> new Update(options)));
    }
  }

  private static final class Update extends Evolution {
    private final Breeding breeding;
    private boolean permuteAll;

    Update(Builder options) {
      super(options, options.popsizeOr(40), 6);
      breeding = options.breeding();
      permuteAll = options.permuteAll;
    }

    @Override
    Matrix offspring(Rng rng) {
      int quarter = Math.max(2, size / 4);
      Matrix children = breeding.children(ranked.values(), quarter, quarter, rng);
      return traded(
              ranked.values().rowRange(0, size - quarter), new RandomColumns(domain.backend(), rng))
          .concat(children);
    }

    /** The best rows, with the marked values of each column shuffled among themselves. */
    private Matrix traded(Matrix rows, RandomColumns chance) {
      int length = rows.cols();
      Matrix ranks = domain.backend().range(rows.rows());
      // The paper's 1 - (normalized fitness)^(1 / length), with ranks for fitnesses.
      Matrix chances =
          permuteAll
              ? ranks.greater(0)
              : ranks.div(1.0 - size).add(1).log().div(length).exp().mul(-1).add(1);
      Matrix marked =
          chance.uniform(rows.rows() * length).reshape(rows.rows(), length).less(chances).nonzero();
      Matrix columns = marked.remainder(length);
      Matrix sources = marked.take(columns.order(chance.uniform(marked.rows())));
      return rows.with(marked.take(columns.order()), rows.take(sources));
    }

    /** The whole population is replaced, so its best stand in for the rows that have no result. */
    @Override
    EvaluatedRows candidates(Generation generation) {
      if (ranked.size() == 0 || Attempts.areComplete(generation)) {
        return generation.solutions();
      }
      EvaluatedRows attempted = Attempts.solutions(generation);
      return attempted.concat(ranked.take(domain.backend().range(size - attempted.size())));
    }

    @Override
    EvaluatedRows survivors(EvaluatedRows solutions, Matrix samples, Rng rng) {
      return solutions.take(solutions.order(0).rowRange(0, size));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      breeding.visit(state);
      permuteAll = state.flag("permute_all", permuteAll);
    }
  }
}
