package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fronts and crowding against their definitions, in the tuned loops and on plain arrays. */
@Tag("slow")
class CrowdingTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static EvaluatedRows scored(Route route, double[]... evals) {
    Problem problem =
        route.build(
            Problem.of(Collections.nCopies(evals[0].length, Sense.MIN), Fitness.plainVector(x -> x))
                .solutionLength(1));
    SolutionBatch batch = problem.generateBatch(evals.length);
    batch.setEvals(evals);
    return Facades.open(batch).scored();
  }

  private static double[] distances(Route route, double[]... evals) {
    return ArrayScope.call(
        () -> {
          EvaluatedRows pool = scored(route, evals);
          return pool.backend().crowding(pool.costs(), pool.fronts()).toDoubles();
        });
  }

  @ParameterizedTest
  @EnumSource
  void theDistanceIsTheSumOfTheGapsBetweenNeighboursInEachFront(Route route) {
    assertThat(distances(route, new double[][] {{1, 60}, {4, 0}, {5, 200}, {0, 100}, {3, 50}}))
        .containsExactly(new double[] {0.75 + 0.5, INF, 0, INF, 0.75 + 0.6}, within(1e-15));
  }

  @ParameterizedTest
  @EnumSource
  void duplicatesComeLastInTheirFrontAndCostTheOriginalNothing(Route route) {
    assertThat(distances(route, new double[][] {{0, 2}, {1, 1}, {1, 1}, {0, 2}, {2, 0}}))
        .containsExactly(INF, 2, Crowding.TWIN, Crowding.TWIN, INF);
  }

  @ParameterizedTest
  @EnumSource
  void aConstantObjectiveMakesNoEnds(Route route) {
    assertThat(distances(route, new double[][] {{7, 1, 1}, {7, 0, 2}, {7, 2, 0}}))
        .containsExactly(2, INF, INF);
  }

  @ParameterizedTest
  @EnumSource
  void anInfinityLeavesTheOtherGapsFiniteAndNanHasNoRoom(Route route) {
    assertThat(
            distances(route, new double[][] {{Double.NaN, -9}, {0, INF}, {1, 4}, {2, 1}, {4, 0}}))
        .containsExactly(0, INF, 0.5 + 0.75, 0.75 + 1, INF);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5})
  void awkwardValuesGiveTheFrontsOfTheDefinitionAndTheSameDistancesOnBothRoutes(int objectives) {
    double[] awkward = {
      Double.NaN, INF, -INF, Double.MAX_VALUE, -Double.MAX_VALUE, -0.0, 0, 1, 1, 2, 3
    };
    Rng rng = new Rng(objectives);
    for (int round = 0; round < 60; round++) {
      double[][] evals = new double[1 + rng.nextInt(40)][objectives];
      Arrays.stream(evals)
          .forEach(row -> Arrays.setAll(row, i -> awkward[rng.nextInt(awkward.length)]));
      for (Route route : Route.values()) {
        int[] fronts = ArrayScope.call(() -> scored(route, evals).fronts().toInts());
        for (int row = 0; row < evals.length; row++) {
          double[] own = evals[row];
          assertThat(fronts[row])
              .isEqualTo(
                  1
                      + IntStream.range(0, evals.length)
                          .filter(other -> dominates(evals[other], own))
                          .map(other -> fronts[other])
                          .max()
                          .orElse(-1));
        }
      }
      assertThat(distances(Route.TUNED, evals))
          .doesNotContain(Double.NaN)
          .containsExactly(distances(Route.PLAIN_ARRAYS, evals));
    }
  }

  private static boolean dominates(double[] a, double[] b) {
    if (Arrays.stream(b).anyMatch(Double::isNaN)) {
      return Arrays.stream(a).noneMatch(Double::isNaN);
    }
    return IntStream.range(0, a.length).allMatch(i -> a[i] <= b[i])
        && IntStream.range(0, a.length).anyMatch(i -> a[i] < b[i]);
  }
}
