package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.Facades;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.store.Scored;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrowdingTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static Scored scored(double[]... evals) {
    Problem problem =
        Problem.of(Collections.nCopies(evals[0].length, Sense.MIN), Fitness.plainVector(x -> x))
            .solutionLength(1)
            .build();
    SolutionBatch batch = problem.generateBatch(evals.length);
    batch.setEvals(evals);
    return Facades.open(batch).scored();
  }

  @Test
  void theDistanceIsTheSumOfTheGapsBetweenNeighboursInEachFront() {
    Scored pool = scored(new double[][] {{1, 60}, {4, 0}, {5, 200}, {0, 100}, {3, 50}});
    assertThat(Crowding.distances(pool))
        .containsExactly(new double[] {0.75 + 0.5, INF, 0, INF, 0.75 + 0.6}, within(1e-15));
    assertThat(Crowding.order(pool)).containsExactly(1, 3, 4, 0, 2);
  }

  @Test
  void duplicatesComeLastInTheirFrontAndCostTheOriginalNothing() {
    assertThat(Crowding.distances(scored(new double[][] {{0, 2}, {1, 1}, {1, 1}, {0, 2}, {2, 0}})))
        .containsExactly(INF, 2, Crowding.TWIN, Crowding.TWIN, INF);
  }

  @Test
  void aConstantObjectiveMakesNoEnds() {
    assertThat(Crowding.distances(scored(new double[][] {{7, 1, 1}, {7, 0, 2}, {7, 2, 0}})))
        .containsExactly(2, INF, INF);
  }

  @Test
  void anInfinityLeavesTheOtherGapsFiniteAndNanComesLast() {
    Scored pool = scored(new double[][] {{Double.NaN, -9}, {0, INF}, {1, 4}, {2, 1}, {4, 0}});
    assertThat(Crowding.distances(pool)).containsExactly(0, INF, 0.5 + 0.75, 0.75 + 1, INF);
    assertThat(Crowding.order(pool)).containsExactly(1, 4, 3, 2, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5})
  void awkwardValuesGiveTheFrontsOfTheDefinitionAndNoNan(int objectives) {
    double[] awkward = {
      Double.NaN, INF, -INF, Double.MAX_VALUE, -Double.MAX_VALUE, -0.0, 0, 1, 1, 2, 3
    };
    Rng rng = new Rng(objectives);
    for (int round = 0; round < 100; round++) {
      double[][] evals = new double[1 + rng.nextInt(40)][objectives];
      Arrays.stream(evals)
          .forEach(row -> Arrays.setAll(row, i -> awkward[rng.nextInt(awkward.length)]));
      Scored pool = scored(evals);
      int[] fronts = pool.fronts();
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
      assertThat(Arrays.stream(Crowding.distances(pool))).noneMatch(distance -> distance.isNaN());
      assertThat(Arrays.stream(Crowding.order(pool)).map(row -> fronts[row]))
          .hasSize(evals.length)
          .isSorted();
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
