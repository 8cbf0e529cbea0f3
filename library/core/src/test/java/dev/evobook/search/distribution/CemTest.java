package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.solution.SolutionBatch;
import org.junit.jupiter.api.Test;

class CemTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return Cem.on(problem);
  }

  @Test
  void fitsTheEliteAroundTheCenterThatItCameFrom() {
    Problem problem = Problem.maximize(Fitness.plain(x -> x[0])).solutionLength(1).build();
    Cem cem = Cem.on(problem).centerInit(1).stdevInit(2).popsize(4).parenthoodRatio(0.5).build();
    SolutionBatch batch = cem.ask();
    batch.setValues(new double[][] {{4}, {-1}, {2}, {0}});
    problem.evaluate(batch);
    cem.tell(batch);
    cem.step();
    // The elite, 4 and 2, lies 3 and 1 from the center: a variance of 5, where the old one was 4.
    assertThat(cem.status().vector("center")[0]).isCloseTo(3, within(1e-14));
    assertThat(cem.status().vector("stdev")[0]).isCloseTo(Math.sqrt(4.5), within(1e-14));
  }
}
