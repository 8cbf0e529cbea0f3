package dev.evobook.search.auto;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class AutoSearchTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return AutoSearch.on(problem);
  }

  /** Most of their budgets are small enough for Bayesian search, which takes its time. */
  @Override
  protected int randomProblems() {
    return 12;
  }
}
