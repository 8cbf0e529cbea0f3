package dev.evobook.search.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Printed;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class LocalSearchTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return LocalSearch.on(problem);
  }

  private static Searcher finished(SearcherBuilder<?> builder) {
    Searcher searcher = builder.build();
    searcher.run();
    return searcher;
  }

  /**
   * Problem 71 of Hock and Schittkowski has a bound, an inequality and an equality at its optimum.
   */
  @Test
  void meetsBoundsInequalitiesAndEqualitiesAtOnce() {
    Problem problem =
        Problem.minimize(Fitness.plain(x -> x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2]))
            .solutionLength(4)
            .bounds(1, 5)
            .constraint("product", Fitness.plain(x -> x[0] * x[1] * x[2] * x[3]), ">=", 25)
            .constraint(
                "squares", Fitness.plain(x -> Arrays.stream(x).map(v -> v * v).sum()), "==", 40)
            .build();
    Searcher searcher = finished(LocalSearch.on(problem).centerInit(1, 5, 5, 1));
    assertThat(searcher.best().isFeasible()).isTrue();
    assertThat(searcher.best().eval()).isCloseTo(17.0140173, within(1e-4));
    assertThat(searcher.status().number("evaluations")).isLessThan(200);
  }

  @Test
  void itsDifferencesAreOneBatch() {
    Searcher searcher = LocalSearch.on(TestFunctions.sphere(7).seed(1).build()).build();
    searcher.step();
    assertThat(searcher.ask().size()).isEqualTo(7);
  }

  @Test
  void withoutBoundsTheStartTellsTheSizeOfEachVariable() {
    double open = Double.POSITIVE_INFINITY;
    Problem problem =
        Problem.leastSquares(
                s ->
                    new double[] {
                      Math.log(s.value("large") / 3e7), Math.log(s.value("small") / 2e-9), 1
                    })
            .variables(
                Variable.real("large", -open, open).start(1e7),
                Variable.real("small", -open, open).start(1e-9))
            .build();
    Searcher searcher = finished(LocalSearch.on(problem));
    assertThat(searcher.best().value("large")).isCloseTo(3e7, withinPercentage(1e-4));
    assertThat(searcher.best().value("small")).isCloseTo(2e-9, withinPercentage(1e-4));
    assertThat(searcher.status().number("evaluations")).isLessThan(60);
  }

  /** G8's slopes are huge beside its bound, and a curvature learnt there once made runs creep. */
  @Test
  void everyDescentOnAWildFunctionEndsSoon() {
    ProblemBuilder wild =
        Problem.maximize(
                Fitness.plain(
                    x ->
                        Math.pow(Math.sin(2 * Math.PI * x[0]) / x[0], 3)
                            * Math.sin(2 * Math.PI * x[1])
                            / (x[0] + x[1])))
            .solutionLength(2)
            .bounds(1e-5, 10)
            .constraint("first", Fitness.plain(x -> x[0] * x[0] - x[1]), "<=", -1)
            .constraint("second", Fitness.plain(x -> Math.pow(x[1] - 4, 2) - x[0]), "<=", -1);
    for (int seed = 1; seed <= 30; seed++) {
      Searcher searcher =
          finished(LocalSearch.on(wild.seed(seed).build()).maxRestarts(0).budget(1_000));
      assertThat(searcher.status().number("evaluations")).as("seed " + seed).isLessThan(1_000);
    }
  }

  @Test
  void withABudgetItRestartsAndFindsTheDeeperValley() {
    ProblemBuilder wells =
        Problem.minimize(
                Fitness.plain(x -> Math.min(Math.pow(x[0] - 1, 2), Math.pow(x[0] + 1, 2) - 1)))
            .solutionLength(1)
            .bounds(-2, 2)
            .seed(1);
    assertThat(finished(LocalSearch.on(wells.build()).centerInit(1.1)).best().eval())
        .isCloseTo(0, within(1e-9));
    assertThat(finished(LocalSearch.on(wells.build()).centerInit(1.1).budget(200)).best().eval())
        .isCloseTo(-1, within(1e-9));
  }

  @Test
  void refusesIntegersAndAStartOutsideTheBounds() {
    assertThatThrownBy(
            () ->
                LocalSearch.on(
                    TestFunctions.sphere(2).bounds(-6, 6).initialBounds(-6, 6).integers(0).build()))
        .hasMessageContaining("real variables");
    assertThatThrownBy(
            () -> LocalSearch.on(TestFunctions.sphere(2).bounds(-6, 6).build()).centerInit(7))
        .hasMessageContaining("centerInit");
  }

  @Test
  void aGivenStartWinsOverKnownSolutions() {
    Problem problem = TestFunctions.sphere(2).seed(1).build();
    SolutionBatch known = problem.generateBatch(3);
    problem.evaluate(known);
    assertThat(
            LocalSearch.on(problem)
                .startFrom(known)
                .centerInit(1, 2)
                .build()
                .ask()
                .get(0)
                .toDoubleArray())
        .containsExactly(1, 2);
  }

  @Test
  void saysThatNoiseMisleadsIt() {
    assertThat(Printed.by(() -> LocalSearch.on(TestFunctions.sphere(2).noisy().build()).build()))
        .contains("noise");
  }
}
