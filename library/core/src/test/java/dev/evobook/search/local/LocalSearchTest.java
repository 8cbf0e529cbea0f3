package dev.evobook.search.local;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;

class LocalSearchTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return LocalSearch.on(problem);
  }
}
