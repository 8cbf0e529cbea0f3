package dev.evobook.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.ranking.Sense;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProblemTest {
  private static final double[][] POINTS = {{1, 2}, {3, 4}, {-1, 0}};

  private static ProblemBuilder any() {
    return Problem.minimize(Fitness.plain(x -> x[0]));
  }

  @ParameterizedTest
  @EnumSource
  void allThreeFormsGiveTheSameEvalsAndCannotChangeThePopulation(Route route) {
    Fitness plain =
        Fitness.plain(
            x -> {
              x[0] *= x[0];
              return x[0] + x[1] * x[1];
            });
    for (Fitness form :
        List.of(
            plain, x -> x.muli(x).sum(), Fitness.vectorized(x -> x.muli(x).sum(new int[] {1})))) {
      for (DataType type : List.of(DataType.FLOAT32, DataType.FLOAT64)) {
        Problem problem = route.build(Problem.minimize(form).solutionLength(2).dataType(type));
        SolutionBatch batch = problem.batchOf(POINTS);
        problem.evaluate(batch);
        assertThat(batch.evals().getDataType()).isEqualTo(type);
        assertThat(Shapes.flatten(batch.evals())).containsExactly(5, 25, 1);
        assertThat(batch.toDoubleArray()).isDeepEqualTo(POINTS);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void batchesAreUniformWithinTheInitialBounds(Route route) {
    Problem problem =
        route.build(
            any()
                .initialBounds(new double[] {-1, 100, 0}, new double[] {0, 300, 2})
                .integers(2)
                .seed(1));
    double[][] rows = problem.generateBatch(6000).toDoubleArray();
    var second = Arrays.stream(rows).mapToDouble(x -> x[1]).summaryStatistics();
    assertThat(List.of(second.getMin(), second.getMax()))
        .allMatch(v -> v >= 100 && v <= 300 && Math.abs(v - 200) > 99);
    // Five standard errors.
    assertThat(second.getAverage()).isCloseTo(200, within(5 * 200 / Math.sqrt(12 * 6000)));
    assertThat(
            Arrays.stream(rows)
                .collect(Collectors.groupingBy(x -> Math.round(x[2]), Collectors.counting())))
        .containsOnlyKeys(0L, 1L, 2L)
        .allSatisfy((value, count) -> assertThat(count).isBetween(2000L - 183, 2000L + 183));
  }

  @Test
  void permutationsHoldEachNumberOnce() {
    for (double[] tour :
        any().solutionLength(5).permutation().build().generateBatch(20).toDoubleArray()) {
      assertThat(tour).containsExactlyInAnyOrder(0, 1, 2, 3, 4);
    }
  }

  @Test
  void float32NeverRoundsPastABound() {
    Problem problem =
        any().solutionLength(1).bounds(0.7, 0.8).dataType(DataType.FLOAT32).seed(1).build();
    Snes snes = Snes.on(problem).stdevInit(100).build();
    snes.run(5);
    assertThat(snes.best().value(0)).isBetween(0.7, 0.7000001);
    assertThat(snes.status().number("worst_eval")).isBetween(0.7999999, 0.8);
  }

  @Test
  void aSeedRepeatsAndACopyHasItsOwnStreamAndHooks() {
    Problem problem = any().solutionLength(2).seed(7).build();
    problem.afterEvalHook().add(batch -> Map.of("size", batch.size()));
    Snes.on(problem).build().run(3);
    Problem copy = problem.withSeed(7);
    assertThat(copy.generateBatch(3).toDoubleArray())
        .isDeepEqualTo(problem.generateBatch(3).toDoubleArray());
    problem.afterEvalHook().clear();
    copy.evaluate(copy.generateBatch(2));
    assertThat(copy.status().number("size")).isEqualTo(2);
    assertThat(problem.withSeed(8).generateBatch(1).value(0, 0))
        .isNotEqualTo(problem.withSeed(7).generateBatch(1).value(0, 0));
  }

  @Test
  void anEqualityIsMetWithinItsTolerance() {
    Problem problem =
        any().solutionLength(1).constraint("one", Fitness.plain(x -> x[0]), "==", 1).build();
    SolutionBatch batch = problem.batchOf(new double[][] {{1.00009}, {1.5}, {Double.NaN}});
    problem.evaluate(batch);
    assertThat(batch).map(Solution::isFeasible).containsExactly(true, false, false);
    assertThat(batch.violation(1, 0)).isEqualTo(0.5);
  }

  @Test
  void mistakesSayHowToFixThem() {
    assertThatThrownBy(any()::build).hasMessageContaining(".solutionLength(n)");
    assertThatThrownBy(any().solutionLength(3).variables("a", "b")::build)
        .hasMessageContaining("solutionLength=3, variables=2");
    assertThatThrownBy(() -> any().bounds(2, 1)).hasMessageContaining("from 2 to 1");
    assertThatThrownBy(() -> any().variables("a", "a")).hasMessageContaining("\"a\"");
    assertThatThrownBy(() -> any().dataType(DataType.INT32)).hasMessageContaining("integers()");
    assertThatThrownBy(any().variables("a").bounds(0, 1).initialBounds(-1, 1)::build)
        .hasMessageContaining("inside its hard bounds");
    assertThatThrownBy(Problem.builder(Sense.MIN).solutionLength(1)::build)
        .hasMessageContaining("no fitness function");
  }

  @Test
  void aPopulationTooLargeForMemoryIsRefusedWithItsSize() {
    Problem problem = any().solutionLength(100_000).build();
    assertThatThrownBy(() -> problem.generateBatch(10_000_000)).hasMessageContaining("8,000.0 GB");
    assertThatThrownBy(Snes.on(problem).popsize(1_000_000)::build).hasMessageContaining("800.0 GB");
  }
}
