package dev.evobook.indicator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.function.TestFunctions;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndicatorsTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void hypervolumeOfWholeNegativePointsCountsTheCellsThatTheyDominate(int objectives) {
    Rng rng = new Rng(objectives);
    for (int round = 0; round < 20; round++) {
      double[][] points = new double[rng.nextInt(25)][objectives];
      Arrays.stream(points).forEach(point -> Arrays.setAll(point, i -> rng.nextInt(6) - 4));
      long cells =
          IntStream.range(0, 1 << (2 * objectives))
              .filter(
                  cell ->
                      Arrays.stream(points)
                          .anyMatch(
                              point ->
                                  IntStream.range(0, objectives)
                                      .allMatch(i -> point[i] <= ((cell >> (2 * i)) & 3) - 4)))
              .count();
      assertThat(Indicators.hypervolume(points, new double[objectives])).isEqualTo((double) cells);
    }
  }

  @Test
  void hypervolumeApproachesThatOfTheTrueFronts() {
    assertThat(Indicators.hypervolume(TestFunctions.zdt1Front(10_000), 11, 11))
        .isBetween(120.6666, 121 - 1.0 / 3);
    assertThat(Indicators.hypervolume(TestFunctions.dtlz2Front(3, 60), 1, 1, 1))
        .isBetween(0.46, 1 - Math.PI / 6);
  }

  @Test
  void nanAndBadInfinitiesAddNothing() {
    assertThat(
            Indicators.hypervolume(
                new double[][] {{Double.NaN, 0}, {-INF, INF}, {1, 1}, {1, 1}}, 3, 4))
        .isEqualTo(6);
    assertThat(Indicators.hypervolume(new double[][] {{-INF, 0}, {-INF, 1}}, 3, 4)).isEqualTo(INF);
  }

  @Test
  void aBatchIsMeasuredInItsOwnSensesWithoutItsInfeasibleSolutions() {
    Problem problem =
        Problem.of(List.of(Sense.MAX, Sense.MIN), Fitness.plainVector(x -> x))
            .solutionLength(2)
            .constraint("cap", Fitness.plain(x -> x[0]), "<=", 5)
            .build();
    SolutionBatch batch = problem.batchOf(new double[][] {{1, -3}, {4, -1}, {9, -9}});
    assertThatThrownBy(() -> Indicators.hypervolume(batch, -1, 0))
        .hasMessageContaining("not evaluated");
    problem.evaluate(batch);
    assertThat(Indicators.hypervolume(batch, -1, 0)).isEqualTo(2 * 3 + 3 * 1);
    assertThat(Indicators.igd(batch, new double[][] {{1, -3}, {7, -5}})).isEqualTo(2.5);
    assertThat(Indicators.igd(batch.select(2), new double[][] {{1, -3}})).isEqualTo(INF);
    assertThat(batch.eval(0, 0)).isEqualTo(1);
  }

  @Test
  void igdLeavesNanOut() {
    assertThat(Indicators.igd(new double[][] {{Double.NaN, 0}, {3, 4}}, new double[][] {{0, 0}}))
        .isEqualTo(5);
  }

  @Test
  void sizesMustAgreeAndTheReferenceMustBeFinite() {
    double[][] points = {{1, 2}};
    assertThatThrownBy(() -> Indicators.hypervolume(points, 3, 3, 3))
        .hasMessageContaining("needs 3 values a row");
    assertThatThrownBy(() -> Indicators.hypervolume(points, 3, INF))
        .hasMessageContaining("must be finite");
    assertThatThrownBy(() -> Indicators.igd(points, new double[][] {{1}}))
        .hasMessageContaining("needs 1 value a row");
  }
}
