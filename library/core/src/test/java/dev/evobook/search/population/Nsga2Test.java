package dev.evobook.search.population;

import dev.evobook.problem.Problem;

class Nsga2Test extends ParetoContract {
  @Override
  protected ParetoBuilder<?> on(Problem problem) {
    return Nsga2.on(problem);
  }
}
