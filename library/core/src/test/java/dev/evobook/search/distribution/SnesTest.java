package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.solution.SolutionBatch;
import org.junit.jupiter.api.Test;

class SnesTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return Snes.on(problem);
  }

  @Test
  void oneStepFollowsThePapersUpdate() {
    Problem problem = Problem.minimize(Fitness.plain(x -> x[0])).solutionLength(1).build();
    Snes snes = Snes.on(problem).centerInit(1).stdevInit(2).popsize(2).build();
    SolutionBatch batch = snes.ask();
    batch.setValues(new double[][] {{-3}, {3}});
    problem.evaluate(batch);
    snes.tell(batch);
    snes.step();
    // Samples s = -2 and 1 have utilities 0.5 and -0.5, and the deviation's rate is 3/5.
    assertThat(snes.status().vector("center")[0])
        .isCloseTo(1 + 2 * (0.5 * -2 - 0.5 * 1), within(1e-14));
    assertThat(snes.status().vector("stdev")[0])
        .isCloseTo(2 * Math.exp(0.3 * (0.5 * 3 - 0.5 * 0)), within(1e-14));
  }
}
