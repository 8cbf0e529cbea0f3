package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Ranker;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.Searcher;
import dev.evobook.search.StopWhen;
import dev.evobook.status.Status;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every searcher that adapts a Gaussian must withstand. */
@Tag("slow")
class DistributionsTest {
  enum Kind {
    SNES(Snes::on),
    XNES(Xnes::on),
    PGPE(Pgpe::on),
    CEM(Cem::on),
    CMA(CmaEs::on),
    SEPARABLE_CMA(problem -> CmaEs.on(problem).separable(true));

    @SuppressWarnings("ImmutableEnumChecker")
    private final Function<Problem, DistributionBuilder<?>> maker;

    Kind(Function<Problem, DistributionBuilder<?>> maker) {
      this.maker = maker;
    }

    DistributionBuilder<?> on(ProblemBuilder problem) {
      return maker.apply(problem.seed(1).build()).snapshotBudget(0);
    }
  }

  private static double solve(Searcher searcher, double target) {
    searcher.runUntil(StopWhen.target(target).or(StopWhen.steps(5_000)));
    assertThat(searcher.best().eval()).isLessThanOrEqualTo(target);
    return searcher.status().number("iter");
  }

  private static void assertFinite(Searcher searcher) {
    Status status = searcher.status();
    for (String key : List.of("center", "stdev", "covariance", "axis_lengths")) {
      if (status.has(key)) {
        assertThat(Arrays.stream(status.vector(key))).as(key).allMatch(Double::isFinite);
      }
    }
    assertThat(Arrays.stream(status.vector("stdev"))).allMatch(stdev -> stdev > 0);
  }

  private static ProblemBuilder stretched(double a, double b) {
    return Problem.minimize(
            Fitness.plain(x -> Math.pow(x[0] / a - 0.3, 2) + Math.pow(x[1] / b - 0.3, 2)))
        .bounds(new double[] {-a, -b}, new double[] {a, b});
  }

  @ParameterizedTest
  @EnumSource
  void variablesWhoseScalesDifferBy1e15ConvergeLikeEqualOnes(Kind kind) {
    assertThat(solve(kind.on(stretched(1e-8, 1e7)).build(), 1e-10))
        .isEqualTo(solve(kind.on(stretched(1, 1)).build(), 1e-10));
  }

  @ParameterizedTest
  @EnumSource
  void staysFiniteFarPastConvergenceOnAPlateauAndOnAnEndlessSlope(Kind kind) {
    List<Fitness> fitnesses =
        List.of(
            Fitness.plain(x -> x[0] * x[0]),
            Fitness.plain(x -> Math.pow(x[0] + x[1] - 1, 2)),
            Fitness.plain(x -> 1),
            Fitness.plain(x -> x[0]));
    for (DataType type : List.of(DataType.FLOAT32, DataType.FLOAT64)) {
      for (Fitness fitness : fitnesses) {
        Searcher searcher =
            kind.on(Problem.minimize(fitness).solutionLength(2).dataType(type)).popsize(6).build();
        IntStream.range(0, 4_000).forEach(step -> searcher.step());
        assertFinite(searcher);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void takesEveryRankerAndOneOfTheUsersOwn(Kind kind) {
    Ranker squared =
        (f, sense) -> Arrays.stream(Ranking.LINEAR.rank(f, sense)).map(w -> w * w).toArray();
    for (Ranker ranker :
        List.of(Ranking.LINEAR, Ranking.CENTERED, Ranking.NES, Ranking.NORMALIZED, squared)) {
      solve(kind.on(TestFunctions.sphere(5)).ranker(ranker).build(), 1e-4);
    }
  }

  @ParameterizedTest
  @EnumSource
  void staysFiniteOnRawFitnessesOfAnySize(Kind kind) {
    Searcher searcher =
        kind.on(Problem.minimize(Fitness.plain(x -> 1e308 * Math.sin(x[0]))).solutionLength(3))
            .ranker(Ranking.RAW)
            .build();
    IntStream.range(0, 200).forEach(step -> searcher.step());
    assertFinite(searcher);
  }

  @ParameterizedTest
  @EnumSource
  void convergesThoughOneSolutionIsAlwaysReplacedByAFarOne(Kind kind) {
    Problem problem = TestFunctions.sphere(4).seed(1).build();
    problem
        .beforeEvalHook()
        .add(batch -> batch.slice(0, 1).setValues(new double[][] {{1e6, 1e6, -1e6, 0}}));
    Searcher searcher = kind.maker.apply(problem).build();
    solve(searcher, 1e-4);
    assertFinite(searcher);
  }

  @ParameterizedTest
  @EnumSource
  void findsAnOptimumOnManyBoundsAtOnce(Kind kind) {
    Fitness fitness =
        Fitness.plain(
            x ->
                IntStream.range(0, 20)
                    .mapToDouble(i -> Math.pow(x[i] - (i % 2 == 0 ? -1 : 2), 2))
                    .sum());
    solve(kind.on(Problem.minimize(fitness).solutionLength(20).bounds(0, 5)).build(), 10 + 1e-6);
  }

  @ParameterizedTest
  @EnumSource
  void aPostIterationHookMovesTheCenter(Kind kind) {
    Searcher searcher =
        kind.on(TestFunctions.sphere(2).initialBounds(0, 5).bounds(0, 5)).stdevInit(1e-6).build();
    searcher.postIteration((s, center) -> center.mul(0).add(4));
    searcher.run(2);
    assertThat(searcher.status().vector("center")).containsExactly(4, 4);
    assertThat(searcher.population().toDoubleArray()[0])
        .containsExactly(new double[] {4, 4}, within(1e-4));
  }

  @ParameterizedTest
  @EnumSource
  void refusesWhatItCannotSearchNamingASearcherThatFits(Kind kind) {
    ProblemBuilder discrete =
        kind.name().contains("CMA")
            ? Problem.minimize(x -> x.sum()).solutionLength(2).permutation()
            : TestFunctions.sphere(2).bounds(-9, 9).integers();
    assertThatThrownBy(() -> kind.on(discrete)).hasMessageContaining("GeneticAlgorithm");
    assertThatThrownBy(() -> kind.on(TestFunctions.zdt1(2))).hasMessageContaining("Nsga2");
  }
}
