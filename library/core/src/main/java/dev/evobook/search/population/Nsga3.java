package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Simplex;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.Searcher;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * NSGA-III (Deb and Jain, 2014), for three or more objectives: the best Pareto fronts survive, and
 * from the last one that fits, the solutions that spread the population over reference directions.
 * The result is {@code population().paretoFront()}.
 *
 * <pre>{@code
 * var searcher = Nsga3.on(TestFunctions.dtlz2(7, 3).build())
 *     .divisions(6).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Nsga3 extends Searcher {
  private static final String NAME = "NSGA-III";

  private Nsga3(Recipe recipe) {
    super(recipe);
  }

  /** Starts the options of a searcher on the problem. */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /**
   * The options of {@link Nsga3}. The population is by default as large as the directions are many.
   */
  public static final class Builder extends ParetoBuilder<Builder> {
    private static final double MANY_PAIRS = 5e7;

    private double @Nullable [][] directions;

    private Builder(Problem problem) {
      super(NAME, problem, Crossover.sbx(30).probability(1));
    }

    /** Takes as directions all weights that are multiples of 1 / divisions and sum to 1. */
    @Option(
        value = "divisions of the lattice of reference directions",
        byDefault = "the most that give no more directions than popsize, or else than about 100")
    public Builder divisions(int divisions) {
      directions = Simplex.lattice(domain().schema().objectives(), divisions);
      return this;
    }

    /** Directions of your own from the ideal point, one a row, in objectives scaled to 0 to 1. */
    @Option(value = "reference directions of your own, one a row", byDefault = "an even lattice")
    public Builder referenceDirections(double[]... given) {
      Checks.atLeast("The number of referenceDirections", given.length, 1);
      double[][] copy =
          Inputs.table("referenceDirections", given, given.length, domain().schema().objectives())
              .toRows();
      for (double[] direction : copy) {
        Arrays.stream(direction)
            .forEach(
                weight ->
                    Checks.between(
                        "Each weight of referenceDirections", weight, 0, Double.MAX_VALUE));
        Checks.positive(
            "The sum of each of the referenceDirections", Arrays.stream(direction).sum());
      }
      directions = copy;
      return this;
    }

    /** The algorithm alone, for a searcher that runs it as a part. It is no part of the API. */
    public Algorithm algorithm() {
      return new Update(this, chosenDirections());
    }

    @Override
    public Nsga3 build() {
      if (directions != null) {
        requireFewEnough(directions.length);
      }
      return new Nsga3(recipe(NAME, (options, rng) -> options.algorithm()));
    }

    /** Each step holds every parent and child against every direction. */
    private void requireFewEnough(int count) {
      int size = popsizeOr(count);
      double pairs = 2.0 * size * count;
      String cost =
          String.format(
              Locale.ROOT,
              "NSGA-III would compare %,d solutions with each of %,d directions in every step",
              2L * size,
              count);
      String advice =
          "use fewer divisions or directions, or leave them out for a lattice that fits popsize.";
      if (pairs > Integer.MAX_VALUE) {
        throw new IllegalArgumentException(
            cost + ", and takes at most 2.1 billion pairs: " + advice);
      } else if (pairs > MANY_PAIRS) {
        new Console().print(cost + ", which is slow: " + advice + "\n");
      }
    }

    private double[][] chosenDirections() {
      int objectives = domain().schema().objectives();
      // Very many objectives need more room for even the coarsest two layers.
      int usual = (int) Math.max(100, Simplex.count(objectives, 2) + objectives);
      return directions != null ? directions : Niches.directions(objectives, popsizeOr(usual));
    }
  }

  private static final class Update extends ParetoEvolution {
    private final Normalization normalization;
    private Matrix directions;

    Update(Builder options, double[][] chosen) {
      super(options, options.popsizeOr((chosen.length + 3) / 4 * 4));
      normalization = new Normalization(domain.schema().objectives());
      directions =
          domain
              .backend()
              .place(
                  Inputs.table("directions", chosen, chosen.length, domain.schema().objectives()));
    }

    /** The order within a front is random, so that tournaments prefer no part of it. */
    @Override
    Matrix rank(EvaluatedRows pool, int count, Rng rng) {
      RandomColumns chance = new RandomColumns(pool.backend(), rng);
      Matrix fronts = pool.fronts();
      Matrix order = fronts.order(chance.uniform(pool.size()));
      double last = fronts.take(order).at(count - 1);
      // Only feasible, finite solutions have a place among the directions.
      Matrix hasPlace = pool.violations().not().mul(pool.evals().isFinite().rowMinima());
      Matrix placed = order.rowsWhere(hasPlace.mul(fronts.less(last + 1)).take(order));
      if (placed.rows() == 0) {
        return order.rowRange(0, count);
      }
      Matrix placedFronts = fronts.take(placed);
      int leading = (int) placedFronts.equalTo(placedFronts.at(0)).sum();
      Matrix points = normalization.apply(pool.costs().takeRows(placed), leading);
      Matrix turns =
          pool.backend()
              .filled(pool.size(), 1, pool.size())
              .with(placed, Niches.turns(points, placedFronts.less(last), directions));
      // Chance orders the niches within a turn.
      Matrix chosen = fronts.order(turns.add(chance.uniform(pool.size()))).rowRange(0, count);
      return chosen.take(fronts.take(chosen).order(chance.uniform(count)));
    }

    @Override
    public void visit(State state) {
      super.visit(state);
      normalization.visit(state);
      directions = state.matrix("directions", directions);
    }
  }
}
