package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.function.TestFunctions;
import dev.evobook.indicator.Indicators;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class Nsga3Test extends ParetoContract {
  @Override
  protected ParetoBuilder<?> on(Problem problem) {
    return Nsga3.on(problem);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e6})
  void reachesEveryDirectionOfDtlz2WhateverTheObjectivesScales(double scale) {
    Problem problem =
        Problem.of(
                List.of(Sense.MIN, Sense.MIN, Sense.MAX),
                Fitness.plainVector(
                    x -> {
                      double[] f = TestFunctions.dtlz2(x, 3);
                      return new double[] {f[0] / scale, f[1] * scale, 5 - f[2]};
                    }))
            .solutionLength(7)
            .bounds(0, 1)
            .seed(1)
            .build();
    Nsga3 nsga = Nsga3.on(problem).build();
    nsga.run(200);
    double[][] points =
        Arrays.stream(nsga.population().toDoubleArray())
            .map(x -> TestFunctions.dtlz2(x, 3))
            .toArray(double[][]::new);
    assertThat(points).hasNumberOfRows(92);
    // Neighbouring directions are about 0.1 apart.
    assertThat(Indicators.igd(points, TestFunctions.dtlz2Front(3, 12))).isLessThan(0.005);
  }

  @Test
  void followsDirectionsOfYourOwn() {
    Nsga3 nsga =
        Nsga3.on(TestFunctions.dtlz2(4, 2).seed(1).build())
            .referenceDirections(new double[][] {{1, 0}, {0, 1}, {3, 4}, {12, 5}})
            .build();
    nsga.run(1500);
    assertThat(
            Indicators.igd(nsga.population(), new double[][] {{0.6, 0.8}, {12.0 / 13, 5.0 / 13}}))
        .isLessThan(0.02);
    Nsga3.Builder builder = Nsga3.on(nsga.problem());
    assertThatThrownBy(() -> builder.referenceDirections(new double[] {0, 0}))
        .hasMessageContaining("above 0");
    assertThatThrownBy(() -> builder.referenceDirections(new double[] {2, -1}))
        .hasMessageContaining("-1");
  }

  @Test
  void manyObjectivesGetThePapersTwoLayers() {
    Searcher fifteen = on(TestFunctions.dtlz2(24, 15).seed(1).build()).build();
    fifteen.run(3);
    assertThat(fifteen.population().size()).isEqualTo(136);
    assertThat(Niches.directions(8, 156)).hasNumberOfRows(120 + 36);
    assertThat(Arrays.stream(Niches.directions(10, 275)))
        .hasSize(220 + 55)
        .allMatch(direction -> Math.abs(Arrays.stream(direction).sum() - 1) < 1e-12);
  }

  @Test
  void theEmptiestNicheTakesItsNearestPointFirst() {
    Backend host = Backend.host();
    Matrix points = host.of(5, 2, new double[] {1, 0.1, 1, 0, 1, 0.05, 0.2, 1, 0.1, 1});
    int[] turns = Niches.turns(points, host.column(1, 1, 0, 0, 0), host.identity(2)).toInts();
    assertThat(Arrays.copyOfRange(turns, 2, 5)).containsExactly(2, 1, 0);
  }
}
