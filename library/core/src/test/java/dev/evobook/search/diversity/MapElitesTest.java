package dev.evobook.search.diversity;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;

class MapElitesTest extends SearcherContract {
  /** The cell with the optimum gets its share of the evaluations and no more, so there are few. */
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return MapElites.on(problem).feature("x0", 5).popsize(30);
  }

  /** The noise has a fixed size, 0.06 here, so it does not home in on a point. */
  @Override
  protected double precision() {
    return 1e-3;
  }
}
