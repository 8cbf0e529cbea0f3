package dev.evobook.search.population;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.Checks;
import dev.evobook.internal.Facades;
import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.record.Entries;
import dev.evobook.internal.state.State;
import dev.evobook.internal.store.Scored;
import dev.evobook.problem.Problem;
import dev.evobook.problem.internal.Domain;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import dev.evobook.search.internal.Generation;
import dev.evobook.search.internal.Recipe;
import dev.evobook.search.internal.Requirements;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Self-adaptive differential evolution: SHADE (Tanabe and Fukunaga, 2013). Each solution is moved
 * towards one of the best and along the difference of two others, and is replaced if the trial is
 * no worse. It takes real, integer and mixed variables, and is a good first choice for constraints.
 */
public final class DifferentialEvolution extends Searcher {
  private static final String NAME = "DE";

  private DifferentialEvolution(Recipe recipe) {
    super(recipe);
  }

  /** Starts the options of a searcher on the problem. */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link DifferentialEvolution}. */
  public static final class Builder extends PopulationBuilder<Builder> {
    private double scaleFactor = Double.NaN;
    private double crossoverRate = Double.NaN;

    private Builder(Problem problem) {
      super(problem);
      Domain domain = Facades.open(problem).domain();
      Requirements.oneObjective(NAME, domain);
      Requirements.noPermutation(NAME, domain);
    }

    /** Fixes F, the factor on the differences, above 0 and at most 2. */
    @Option(value = "F, the factor on the differences", byDefault = "adapts itself")
    public Builder scaleFactor(double factor) {
      scaleFactor = Checks.between("scaleFactor", Checks.positive("scaleFactor", factor), 0, 2);
      return this;
    }

    /** Fixes CR, the share of the variables that a trial changes. */
    @Option(
        value = "CR, the share of the variables that a trial changes",
        byDefault = "adapts itself")
    public Builder crossoverRate(double rate) {
      crossoverRate = Checks.between("crossoverRate", rate, 0, 1);
      return this;
    }

    @Override
    public DifferentialEvolution build() {
      return new DifferentialEvolution(recipe(NAME, (options, rng) -> new Update(options)));
    }
  }

  private static final class Update extends Evolution {
    private static final double LEADING_SHARE = 0.2;

    private final SuccessHistory history = new SuccessHistory();
    private double scaleFactor;
    private double crossoverRate;

    /**
     * The ranked population, followed by an archive of replaced parents. Integers are not rounded
     * here, so that their differences do not vanish.
     */
    private Matrix genes = Backend.host().row();

    Update(Builder options) {
      super(
          options,
          options.popsizeOr(Math.max(40, 10 * Math.min(10, options.searchSpace().length()))));
      scaleFactor = options.scaleFactor;
      crossoverRate = options.crossoverRate;
    }

    @Override
    Matrix offspring(Rng rng) {
      Backend backend = domain.backend();
      int length = domain.length();
      history.draw(size, scaleFactor, crossoverRate, rng);
      int[] leaders = new int[size];
      int[] first = new int[size];
      int[] second = new int[size];
      int[] forced = new int[size];
      for (int i = 0; i < size; i++) {
        leaders[i] = rng.nextInt(2 + rng.nextInt(Math.max(1, (int) (LEADING_SHARE * size) - 1)));
        first[i] = (i + 1 + rng.nextInt(size - 1)) % size;
        do {
          second[i] = rng.nextInt(genes.rows());
        } while (second[i] == i || second[i] == first[i]);
        forced[i] = i * length + rng.nextInt(length);
      }
      // current-to-pbest/1: v = x + F (x_pbest - x) + F (x_r1 - x_r2).
      Matrix x = genes.takeRows(Sorting.range(size));
      Matrix pull =
          genes.takeRows(leaders).sub(x).add(genes.takeRows(first).sub(genes.takeRows(second)));
      Matrix v = insideBounds(pull.mul(backend.column(history.scales)).add(x), x);
      // Binomial crossover, with one variable that always comes from v.
      Matrix taken =
          backend.uniform(rng.nextLong(), size, length).less(backend.column(history.rates));
      return taken.with(forced, backend.filled(1, size, 1)).select(v, x);
    }

    /** A variable that crosses a bound goes halfway from its parent to that bound. */
    private Matrix insideBounds(Matrix v, Matrix x) {
      if (!domain.isBounded()) {
        return v;
      }
      Matrix clipped = domain.clip(v);
      return clipped.equalTo(v).select(v, clipped.mul(0.5).add(x.mul(0.5)));
    }

    @Override
    Scored survivors(Generation generation, Rng rng) {
      Scored trials = generation.solutions();
      Matrix trialGenes = generation.samples().toType(DataType.FLOAT64);
      if (ranked.size() == 0) {
        int[] best = Arrays.copyOf(generation.order(), size);
        genes = trialGenes.takeRows(best);
        return trials.take(best);
      }
      // In the pool, trial i is row i and its parent is row size + i; the trial wins a tie.
      Scored pool = trials.concat(ranked);
      int[] order = pool.order(0);
      int[] place = new int[order.length];
      for (int i = 0; i < order.length; i++) {
        place[order[i]] = i;
      }
      int[] winners =
          Arrays.stream(order)
              .filter(row -> place[row] < place[(row + size) % (2 * size)])
              .toArray();
      // A gain is counted in places, not in fitness, so that constraints and NaN need no scale.
      double[] gains = new double[size];
      Arrays.setAll(gains, i -> trials.beats(i, ranked, i, 0) ? place[size + i] - place[i] : 0);
      history.learn(gains);
      int[] losers =
          IntStream.range(size, size + genes.rows())
              .filter(row -> row >= 2 * size || gains[row - size] > 0)
              .toArray();
      IntStream archive =
          Arrays.stream(rng.permutation(losers.length)).limit(size).map(i -> losers[i]);
      genes =
          trialGenes
              .concat(genes)
              .takeRows(IntStream.concat(Arrays.stream(winners), archive).toArray());
      return pool.take(winners);
    }

    @Override
    public void describeResult(Entries status) {
      history.describe(status);
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      history.visit(state);
      scaleFactor = state.number("scale_factor", scaleFactor);
      crossoverRate = state.number("crossover_rate", crossoverRate);
      genes = state.matrix("genes", genes);
    }
  }
}
