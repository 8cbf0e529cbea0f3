package dev.evobook.search.custom;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;

class CustomSearcherTest extends SearcherContract {
  @Override
  protected boolean takesItsScaleFromTheProblem() {
    return false;
  }

  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return CustomSearcher.on(problem, "Comma", Comma::new);
  }
}
