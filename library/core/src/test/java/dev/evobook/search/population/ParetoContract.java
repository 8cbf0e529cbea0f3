package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.function.TestFunctions;
import dev.evobook.indicator.Indicators;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherContract;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The contract for searchers that need several objectives, and what these must do besides. */
abstract class ParetoContract extends SearcherContract {
  @Override
  protected abstract ParetoBuilder<?> on(Problem problem);

  @Override
  protected ProblemBuilder problem(Sense sense, Fitness fitness) {
    UserFunction.Plain single = Objects.requireNonNull(UserFunction.of(fitness).plain());
    return Problem.of(
        List.of(sense, sense),
        Fitness.plainVector(
            x -> {
              double value = Objects.requireNonNull(single.evaluate(x))[0];
              return new double[] {value, value};
            }));
  }

  /** Their operators take short steps of a fixed size, made to spread over a front. */
  @Override
  protected int budget() {
    return 20_000;
  }

  @ParameterizedTest
  @EnumSource
  void coversZdt1AndReportsItsIndicators(Route route) {
    double[][] front = TestFunctions.zdt1Front(100);
    Searcher searcher =
        on(route.build(TestFunctions.zdt1(8).seed(1))).hypervolume(1, 1).igd(front).build();
    assertThat(searcher.status().number("hypervolume")).isNaN();
    searcher.run(100);
    // The true front leaves 2/3 of the unit square.
    assertThat(searcher.status().number("hypervolume"))
        .isBetween(0.65, 2.0 / 3)
        .isEqualTo(Indicators.hypervolume(searcher.population(), 1, 1));
    assertThat(searcher.history().column("igd")[0]).isGreaterThan(0.3);
    assertThat(searcher.status().number("igd")).isLessThan(0.01);
  }

  @Test
  void tradesOffMixedSensesIntegersAndAConstraint() {
    Problem problem =
        Problem.of(
                List.of(Sense.MAX, Sense.MIN),
                Fitness.plainVector(x -> new double[] {x[0], x[0] * x[0] + Math.abs(x[1] - 3)}))
            .solutionLength(2)
            .bounds(0, 20)
            .integers()
            .constraint("cap", Fitness.plain(x -> x[0]), "<=", 9)
            .seed(1)
            .build();
    Searcher searcher = on(problem).build();
    searcher.run(40);
    assertThat(
            Arrays.stream(searcher.population().paretoFront().toDoubleArray())
                .map(Arrays::toString)
                .distinct())
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 10).mapToObj(i -> Arrays.toString(new double[] {i, 3})).toList());
  }

  @Test
  void findsTheFrontAmongNanInfinitiesAndAConstantObjective() {
    Problem problem =
        Problem.of(
                List.of(Sense.MIN, Sense.MIN, Sense.MAX),
                Fitness.plainVector(
                    x -> {
                      double[] f = TestFunctions.zdt1(x);
                      return new double[] {
                        x[1] > 0.8 ? Double.NaN : f[0],
                        x[2] > 0.8
                            ? Double.POSITIVE_INFINITY
                            : x[2] > 0.6 ? Double.MAX_VALUE : f[1],
                        7
                      };
                    }))
            .solutionLength(3)
            .bounds(0, 1)
            .seed(1)
            .build();
    Searcher searcher = on(problem).hypervolume(1, 1, 6).build();
    searcher.run(60);
    assertThat(searcher.status().number("hypervolume")).isBetween(0.6, 2.0 / 3);
  }

  @Test
  void indicatorsComeBackWithACheckpoint(@TempDir Path folder) {
    Problem problem = TestFunctions.zdt2(4).seed(1).build();
    Searcher saved = on(problem).hypervolume(11, 11).igd(TestFunctions.zdt2Front(9)).build();
    saved.run(3);
    saved.save(folder.resolve("run"));
    Searcher resumed = on(problem).popsize(8).build();
    resumed.restore(folder.resolve("run"));
    saved.run(3);
    resumed.run(3);
    assertThat(Trace.of(resumed))
        .containsKeys("status igd", "status hypervolume")
        .isEqualTo(Trace.of(saved));
  }

  @Test
  void refusesOneObjectiveAndIndicatorsOfTheWrongSize() {
    assertThatThrownBy(() -> on(TestFunctions.sphere(2).build()))
        .hasMessageContaining("GeneticAlgorithm");
    ParetoBuilder<?> builder = on(TestFunctions.zdt1(2).build());
    assertThatThrownBy(() -> builder.hypervolume(1)).hasMessageContaining("needs 2 values");
    assertThatThrownBy(() -> builder.igd(TestFunctions.dtlz2Front(3, 2)))
        .hasMessageContaining("needs 2 values");
  }
}
