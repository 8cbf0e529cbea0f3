package dev.evobook.search.local;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;

class SimulatedAnnealingTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return SimulatedAnnealing.on(problem);
  }
}
