package dev.evobook.search.auto;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;

class AutoSearchTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return AutoSearch.on(problem);
  }
}
