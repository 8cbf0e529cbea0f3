package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.search.StopWhen;
import dev.evobook.solution.SolutionBatch;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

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

  @Test
  void variablesWhoseScalesDifferBy1e15ConvergeLikeEqualOnes() {
    double[] steps = new double[2];
    for (int scaled = 0; scaled < 2; scaled++) {
      double a = scaled == 1 ? 1e-8 : 1;
      double b = scaled == 1 ? 1e7 : 1;
      Problem problem =
          Problem.minimize(
                  Fitness.plain(x -> Math.pow(x[0] / a - 0.3, 2) + Math.pow(x[1] / b - 0.3, 2)))
              .initialBounds(new double[] {-a, -b}, new double[] {a, b})
              .seed(1)
              .build();
      Snes snes = Snes.on(problem).build();
      snes.runUntil(StopWhen.target(1e-12).or(StopWhen.steps(1000)));
      steps[scaled] = snes.status().number("iter");
    }
    assertThat(steps[1]).isEqualTo(steps[0]).isLessThan(1000);
  }

  @ParameterizedTest
  @EnumSource(
      value = DataType.class,
      names = {"FLOAT32", "FLOAT64"})
  void staysFiniteFarPastConvergenceAndOnAnEndlessSlope(DataType type) {
    for (Fitness fitness : List.of(Fitness.plain(x -> x[0] * x[0]), Fitness.plain(x -> x[0]))) {
      Snes snes =
          Snes.on(Problem.minimize(fitness).solutionLength(1).dataType(type).seed(1).build())
              .build();
      snes.run(10_000);
      assertThat(snes.status().vector("center")[0]).isFinite();
      assertThat(snes.status().vector("stdev")[0]).isFinite().isPositive();
    }
  }

  @Test
  void refusesIntegersAndSeveralObjectivesNamingASearcherThatFits() {
    Problem integers =
        Problem.minimize(Fitness.plain(x -> x[0]))
            .solutionLength(2)
            .bounds(0, 9)
            .integers()
            .build();
    assertThatThrownBy(() -> Snes.on(integers)).hasMessageContaining("GeneticAlgorithm");
    Problem two =
        Problem.of(List.of(Sense.MIN, Sense.MAX), Fitness.plainVector(x -> x))
            .solutionLength(2)
            .build();
    assertThatThrownBy(() -> Snes.on(two)).hasMessageContaining("Nsga2");
  }
}
