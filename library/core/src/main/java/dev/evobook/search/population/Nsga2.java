package dev.evobook.search.population;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.search.Algorithm;
import dev.evobook.internal.search.Recipe;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;

/**
 * NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002): of parents and children, those in the best
 * Pareto fronts survive, and within a front those with the most room around them. It suits two or
 * three objectives and any kind of variable. The result is {@code population().paretoFront()}.
 *
 * <pre>{@code
 * var searcher = Nsga2.on(TestFunctions.zdt1(5).seed(1).build())
 *     .popsize(40).build();
 * searcher.run(20);
 * searcher.population().paretoFront();
 * }</pre>
 */
public final class Nsga2 extends Searcher {
  private static final String NAME = "NSGA-II";

  private Nsga2(Recipe recipe) {
    super(recipe);
  }

  /** Starts the options of a searcher on the problem. */
  public static Builder on(Problem problem) {
    return new Builder(problem);
  }

  /** The options of {@link Nsga2}. */
  public static final class Builder extends ParetoBuilder<Builder> {
    private Builder(Problem problem) {
      super(NAME, problem, Crossover.sbx(15));
    }

    /** The algorithm alone, for a searcher that runs it as a part. It is no part of the API. */
    public Algorithm algorithm() {
      return new Update(this);
    }

    @Override
    public Nsga2 build() {
      return new Nsga2(recipe(NAME, (options, rng) -> options.algorithm()));
    }
  }

  private static final class Update extends ParetoEvolution {
    Update(Builder options) {
      super(options, options.popsizeOr(100));
    }

    @Override
    Matrix rank(EvaluatedRows pool, int count, Rng rng) {
      double last = pool.backend().atPlace(pool.fronts(), count - 1);
      Matrix contenders = pool.fronts().less(last + 1).nonzero();
      Matrix fronts = pool.fronts().take(contenders);
      Matrix costs = pool.costs().takeRows(contenders);
      Matrix room = pool.backend().crowding(costs, fronts);
      Matrix order = fronts.order(room.mul(-1));
      int settled = (int) fronts.less(last).sum();
      // Solutions with the costs of another have negative room, and go before any is pruned.
      Matrix lastFront = order.rowRange(settled, order.rows());
      Matrix rivals = lastFront.rowsWhere(room.take(lastFront).less(0).not());
      int surplus = settled + rivals.rows() - count;
      Matrix rivalCosts = costs.takeRows(rivals);
      if (surplus < 2 || rivalCosts.isFinite().smallest() == 0) {
        return contenders.take(order.rowRange(0, count));
      }
      Matrix kept = rivals.rowsWhere(new Pruning(rivalCosts).remove(surplus).not());
      return contenders.take(order.rowRange(0, settled).concat(kept));
    }
  }
}
