package dev.evobook.search.population;

import dev.evobook.internal.Facades;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.internal.store.Scored;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.problem.internal.Domain;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.internal.Generation;
import dev.evobook.search.internal.Recipe;
import dev.evobook.search.internal.Requirements;
import java.util.Arrays;

/**
 * Cooperative synapse neuroevolution (Gomez, Schmidhuber and Miikkulainen, 2008). Each variable's
 * values form a subpopulation. In a step, children of the best quarter replace the worst quarter,
 * and the others trade values within each subpopulation, the more the worse they are. The whole
 * population is evaluated in every step, so a lucky draw of a noisy fitness does not last.
 */
public final class Cosyne extends Searcher {
  private static final String NAME = "CoSyNE";

  private Cosyne(Recipe recipe) {
    super(recipe);
  }

  /** Starts the options of a searcher on the problem. */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Cosyne}. */
  public static final class Builder extends GeneticBuilder<Builder> {
    private boolean permuteAll;

    private Builder(Problem problem) {
      super(problem, Crossover.sbx(2));
      Domain domain = Facades.open(problem).domain();
      Requirements.oneObjective(NAME, domain);
      Requirements.noPermutation(NAME, domain);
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
      super(options, options.popsizeOr(40));
      breeding = options.breeding();
      permuteAll = options.permuteAll;
    }

    @Override
    Matrix offspring(Rng rng) {
      int quarter = Math.max(2, size / 4);
      Matrix children = breeding.children(ranked.values(), quarter, quarter, rng);
      int kept = size - quarter;
      return ranked
          .values()
          .take(trades(kept, rng))
          .reshape(kept, domain.length())
          .concat(children);
    }

    /** For each element of the first rows, the position from which its value comes. */
    private int[] trades(int rows, Rng rng) {
      int length = domain.length();
      int[] sources = Sorting.range(rows * length);
      double[] chances = new double[rows];
      // The paper's 1 - (normalized fitness)^(1 / length), with ranks for fitnesses.
      Arrays.setAll(
          chances, row -> permuteAll ? 1 : 1 - Math.pow(1 - row / (size - 1.0), 1.0 / length));
      int[] marked = new int[rows];
      for (int col = 0; col < length; col++) {
        int count = 0;
        for (int row = 1; row < rows; row++) {
          if (rng.nextDouble() < chances[row]) {
            marked[count++] = row * length + col;
          }
        }
        int[] shuffle = rng.permutation(count);
        for (int i = 0; i < count; i++) {
          sources[marked[i]] = marked[shuffle[i]];
        }
      }
      return sources;
    }

    @Override
    Scored survivors(Generation generation, Rng rng) {
      return generation.solutions().take(Arrays.copyOf(generation.order(), size));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      breeding.visit(state);
      permuteAll = state.flag("permute_all", permuteAll);
    }
  }
}
