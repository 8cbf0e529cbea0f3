package dev.evobook.search.population;

import dev.evobook.problem.Problem;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class Nsga2Test extends ParetoContract {
  @Override
  protected ParetoBuilder<?> on(Problem problem) {
    return Nsga2.on(problem);
  }
}
