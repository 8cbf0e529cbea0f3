package dev.evobook.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TestFunctionsTest {
  private static void assertGives(ProblemBuilder builder, double[] x, double... expected) {
    Problem problem = builder.build();
    SolutionBatch batch = problem.batchOf(x);
    problem.evaluate(batch);
    assertThat(batch.evals().toDoubleArray())
        .as(problem.name())
        .containsExactly(expected, within(1e-8));
  }

  @Test
  void functionsOfOneObjectiveHaveTheirKnownValues() {
    assertGives(TestFunctions.sphere(2), new double[] {3, -4}, 25);
    assertGives(TestFunctions.ellipsoid(3), new double[] {3, 2, 1}, 1_004_009);
    assertGives(TestFunctions.ellipsoid(1), new double[] {3}, 9);
    assertGives(TestFunctions.rosenbrock(2), new double[] {-1.2, 1}, 24.2);
    assertGives(TestFunctions.rosenbrock(3), new double[] {1, 1, 1}, 0);
    assertGives(TestFunctions.rastrigin(2), new double[] {1, 0.5}, 21.25);
    assertGives(TestFunctions.ackley(2), new double[] {1, 1}, 3.6253849384);
    assertThat(TestFunctions.ackley(new double[5])).isCloseTo(0, within(0.0));
  }

  @Test
  void functionsOfSeveralObjectivesHaveTheirKnownValues() {
    double[] x = {0.25, 0.5, 1.0 / 6}; // ZDT's g is 4 here.
    assertGives(TestFunctions.zdt1(3), x, 0.25, 3);
    assertGives(TestFunctions.zdt2(3), x, 0.25, 4 - 1.0 / 64);
    assertGives(TestFunctions.zdt3(3), x, 0.25, 2.75);
    assertGives(
        TestFunctions.dtlz2(4, 3),
        new double[] {1.0 / 3, 2.0 / 3, 0, 1},
        1.5 * Math.sqrt(3) / 4,
        1.125,
        0.75);
    assertGives(TestFunctions.kursawe(3), new double[3], -20, 0);
    assertGives(TestFunctions.kursawe(2), new double[] {0, 1}, -8.1873075308, 5.2073549240);
  }

  @Test
  void frontsFollowTheirFormulasAndHoldNoDominatedPoint() {
    assertThat(TestFunctions.zdt1Front(5)[1]).containsExactly(0.25, 0.5);
    assertThat(TestFunctions.zdt2Front(5)[2]).containsExactly(0.5, 0.75);
    double[][] pieces = TestFunctions.zdt3Front(5000);
    assertThat(IntStream.range(1, 5000))
        .allMatch(i -> pieces[i][0] > pieces[i - 1][0] && pieces[i][1] < pieces[i - 1][1]);
    assertThat(pieces[4999]).containsExactly(new double[] {0.85183, -0.77337}, within(1e-5));
    assertThat(Arrays.stream(TestFunctions.dtlz2Front(3, 12)))
        .hasSize(91)
        .allMatch(point -> Math.abs(TestFunctions.sphere(point) - 1) < 1e-14);
  }

  @Test
  void tooFewVariablesAreRefused() {
    assertThatThrownBy(() -> TestFunctions.zdt1(1)).hasMessageContaining("ZDT1 must be at least 2");
    assertThatThrownBy(() -> TestFunctions.dtlz2(3, 12)).hasMessageContaining("at least 12");
  }
}
