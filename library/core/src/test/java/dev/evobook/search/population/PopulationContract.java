package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherContract;
import dev.evobook.search.StopWhen;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract for population-based searchers of one objective, and what these must do besides. */
abstract class PopulationContract extends SearcherContract {
  @Override
  protected abstract PopulationBuilder<?> on(Problem problem);

  private double[] bestOf(Problem problem, double target) {
    Searcher searcher = on(problem).build();
    searcher.runUntil(StopWhen.target(target).or(StopWhen.evaluations(50_000)));
    return searcher.best().toDoubleArray();
  }

  @ParameterizedTest
  @EnumSource
  void solvesMixedVariablesAndEvaluatesOnlyWholeIntegers(Route route) {
    Problem problem =
        route.build(
            Problem.minimize(
                    Fitness.plain(
                        x -> {
                          assertThat(x[0] % 1 + x[2] % 1).isCloseTo(0, within(0.0));
                          return Math.abs(x[0] - 17.3)
                              + Math.abs(x[1] - 0.25)
                              + Math.abs(x[2] + 60);
                        }))
                .solutionLength(3)
                .bounds(-50, 50)
                .integers(0, 2)
                .seed(1));
    assertThat(bestOf(problem, 10.31)).containsExactly(new double[] {17, 0.25, -50}, within(0.01));
  }

  @Test
  void solvesBinaryVariables() {
    Problem problem =
        Problem.maximize(
                Fitness.plain(x -> IntStream.range(0, 60).filter(i -> x[i] == i % 2).count()))
            .solutionLength(60)
            .binary()
            .seed(1)
            .build();
    assertThat(bestOf(problem, 60))
        .containsExactly(IntStream.range(0, 60).mapToDouble(i -> i % 2).toArray());
  }

  @Test
  void variablesWhoseScalesDifferBy1e15ConvergeLikeEqualOnes() {
    double[] best = new double[2];
    for (int scaled = 0; scaled < 2; scaled++) {
      // Powers of two scale without rounding.
      double wide = Math.scalb(1.0, 25 * scaled);
      Searcher searcher =
          on(Problem.minimize(Fitness.plain(x -> Math.hypot(x[0] * wide - 0.3, x[1] / wide - 0.3)))
                  .initialBounds(new double[] {-1 / wide, -wide}, new double[] {1 / wide, wide})
                  .seed(1)
                  .build())
              .build();
      searcher.run(40);
      best[scaled] = searcher.best().eval();
    }
    assertThat(best[1]).isEqualTo(best[0]).isLessThan(0.01);
  }

  @Test
  void staysFiniteOnAnEndlessSlope() {
    Searcher searcher =
        on(Problem.minimize(Fitness.plain(x -> x[0]))
                .solutionLength(1)
                .initialBounds(-1e38, 1e38)
                .dataType(DataType.FLOAT32)
                .seed(1)
                .build())
            .build();
    searcher.run(200);
    assertThat(searcher.status().number("mean_eval")).isFinite().isLessThan(-2e38);
  }

  @ParameterizedTest
  @EnumSource
  void startsFromFewerOrMoreGivenSolutionsThanItKeeps(Route route, @TempDir Path folder) {
    Problem problem = route.build(TestFunctions.sphere(2).seed(1));
    on(problem)
        .popsize(5)
        .initialPopulation(new double[] {1e-9, 0})
        .build()
        .save(folder.resolve("start"));
    Searcher few = on(problem).build();
    few.restore(folder.resolve("start"));
    few.step();
    assertThat(few.population().size()).isEqualTo(5);
    assertThat(few.best().toDoubleArray()).containsExactly(1e-9, 0);
    SolutionBatch six =
        problem.batchOf(new double[][] {{6, 0}, {1, 0}, {5, 0}, {2, 0}, {4, 0}, {3, 0}});
    Searcher many = on(problem).popsize(5).initialPopulation(six).build();
    many.step();
    assertThat(many.population().evals().toDoubleArray()).containsExactly(1, 4, 9, 16, 25);
    many.run(2);
    assertThat(many.status().number("evaluations")).isEqualTo(6 + 5 + 5);
  }

  @Test
  void refusesAStartOrAProblemThatDoesNotFit() {
    PopulationBuilder<?> builder = on(TestFunctions.sphere(2).bounds(-6, 6).integers(1).build());
    assertThatThrownBy(() -> builder.initialPopulation(new double[] {7, 0}))
        .hasMessage("Row 0 of initialPopulation has x0 = 7, which must be from -6 to 6.");
    assertThatThrownBy(() -> builder.initialPopulation(new double[] {0, 0.5}))
        .hasMessageContaining("whole number");
    assertThatThrownBy(() -> builder.initialPopulation(new double[] {0}))
        .hasMessageContaining("needs 2 values");
    assertThatThrownBy(() -> builder.popsize(3)).hasMessageContaining("at least 4");
    assertThatThrownBy(() -> on(TestFunctions.zdt1(2).build())).hasMessageContaining("Nsga2");
  }
}
