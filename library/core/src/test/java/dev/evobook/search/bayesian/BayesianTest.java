package dev.evobook.search.bayesian;

import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class BayesianTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return Bayesian.on(problem);
  }

  @Override
  protected int budget() {
    return 80;
  }

  @Override
  protected int randomProblems() {
    return 6;
  }
}
