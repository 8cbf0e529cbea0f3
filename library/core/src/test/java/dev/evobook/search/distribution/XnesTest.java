package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.solution.SolutionBatch;
import org.junit.jupiter.api.Test;

class XnesTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return Xnes.on(problem);
  }

  @Test
  void oneStepFollowsThePapersUpdate() {
    Problem problem = Problem.minimize(Fitness.plain(x -> x[0])).solutionLength(2).build();
    Xnes xnes =
        Xnes.on(problem).centerInit(0).stdevInit(2).popsize(2).stdevLearningRate(0.4).build();
    SolutionBatch batch = xnes.ask();
    batch.setValues(new double[][] {{-2, -2}, {2, -2}});
    problem.evaluate(batch);
    xnes.tell(batch);
    xnes.step();
    // Samples (-1, -1) and (1, -1) with utilities 0.5 and -0.5 give the gradient [[0, 1], [1, 0]],
    // whose exponential is made of cosh and sinh.
    assertThat(xnes.status().vector("center")).containsExactly(new double[] {-2, 0}, within(1e-13));
    double same = 4 * Math.cosh(0.4);
    double across = 4 * Math.sinh(0.4);
    assertThat(xnes.status().vector("covariance"))
        .containsExactly(new double[] {same, across, across, same}, within(1e-13));
  }
}
