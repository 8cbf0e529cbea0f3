package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.distribution.Xnes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import dev.evobook.solution.Solution;
import dev.evobook.testing.Printed;
import dev.evobook.variable.Variable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Bounds, scales and failures on which a search could end with a wrong answer. */
@Tag("slow")
class HardCasesTest {
  private static double distance(double[] x, double optimum) {
    return Arrays.stream(x).map(v -> (v - optimum) * (v - optimum)).sum();
  }

  private static Variable[] reals(int length, double lower, double upper) {
    return IntStream.range(0, length)
        .mapToObj(i -> Variable.real("x" + i, lower, upper))
        .toArray(Variable[]::new);
  }

  private static ProblemBuilder plain(int length, ToDoubleFunction<double[]> loss) {
    return Problem.minimize(Fitness.plain(loss::applyAsDouble)).solutionLength(length).seed(1);
  }

  @ParameterizedTest
  @EnumSource
  void findsAnOptimumFarFromNearOnAndBeyondABound(Searchers kind) {
    for (double optimum : new double[] {0.5, 0.01, 0, 0.999, 1, 1.1}) {
      double least = 4 * Math.pow(Math.max(0, optimum - 1), 2);
      Problem problem =
          kind.minimize(s -> 10 * (distance(s.toDoubleArray(), optimum) - least), reals(4, 0, 1))
              .build();
      assertThat(kind.solve(kind.on(problem)).best(0).eval(0))
          .as("at " + optimum)
          .isLessThan(kind.precision());
    }
  }

  @Test
  void xnesStaysNarrowNearABound() {
    for (int seed = 1; seed <= 3; seed++) {
      Searcher xnes =
          Xnes.on(plain(10, x -> distance(x, 1)).bounds(0, 100).seed(seed).build()).build();
      xnes.run(2_000);
      assertThat(xnes.best().eval()).isLessThan(1e-8);
      assertThat(Arrays.stream(xnes.status().vector("stdev"))).allMatch(stdev -> stdev < 1e-3);
    }
  }

  @ParameterizedTest
  @EnumSource
  void takesTheLargestDoubleAsABound(Searchers kind) {
    Problem problem =
        kind.minimize(s -> distance(s.toDoubleArray(), 3), reals(2, 0, Double.MAX_VALUE)).build();
    assertThat(kind.solve(kind.on(problem)).best(0).eval(0)).isLessThan(kind.precision());
  }

  @ParameterizedTest
  @EnumSource
  void findsTheWayInWhereTheFitnessIsNanOutsideAConstraint(Searchers kind) {
    Problem problem =
        kind.minimize(s -> 1 - Math.sqrt(1 - distance(s.toDoubleArray(), 3)), reals(6, -10, 10))
            .constraint("ball", Fitness.plain(x -> distance(x, 3)), "<=", 1)
            .build();
    // The ball is a twelve millionth of the box.
    Searcher searcher = kind.withFunctionFeature(problem).budget(20_000).build();
    searcher.runUntil(s -> s.history().size() > 0 && s.best(0).eval(0) < 0.1);
    assertThat(searcher.best(0).isFeasible()).isTrue();
    assertThat(searcher.best(0).eval(0)).isLessThan(0.1);
  }

  @Test
  void cmaEsRunsToTheEndInAVastBoxAndAfterAPenalty() {
    Searcher roomy = CmaEs.on(plain(4, x -> distance(x, 3)).bounds(-1e15, 1e15).build()).build();
    roomy.run();
    assertThat(roomy.best().eval()).isLessThan(1e-8);
    Searcher tiny =
        CmaEs.on(plain(4, x -> x[0] > 2 ? 1e6 : 1e-18 * distance(x, 0.3)).bounds(-5, 5).build())
            .build();
    tiny.run();
    assertThat(distance(tiny.best().toDoubleArray(), 0.3)).isLessThan(1e-10);
  }

  @Test
  void withNoBoundsTheStartGivesTheScale() {
    Problem problem =
        plain(3, x -> distance(new double[] {x[0] / 1e9, x[1] / 1e-12, x[2]}, 2)).build();
    assertThat(Snes.on(problem).centerInit(4e9, 1e-12, 0).build().status().vector("stdev"))
        .containsExactly(1e9, 0.5, 0.5);
    Searcher cma = CmaEs.on(problem).centerInit(4e9, 1e-12, 0).build();
    cma.run();
    assertThat(cma.best().eval()).isLessThan(1e-10);
    Problem scaled = plain(1, x -> x[0]).initialBounds(0, 8).build();
    assertThat(Snes.on(scaled).centerInit(4e9).build().status().vector("stdev")).containsExactly(2);
  }

  @ParameterizedTest
  @EnumSource
  void fixedVariablesChangeNothing(Searchers kind) {
    ToDoubleFunction<Solution> loss =
        s -> TestFunctions.rosenbrock(Arrays.copyOf(s.toDoubleArray(), 3));
    Variable[] pinned = reals(23, 0.1, 0.1);
    System.arraycopy(reals(3, -3, 3), 0, pinned, 0, 3);
    Searcher alone = kind.on(kind.minimize(loss, reals(3, -3, 3)).build()).build();
    Searcher beside = kind.on(kind.minimize(loss, pinned).build()).build();
    alone.run(15);
    beside.run(15);
    assertThat(beside.best(0).eval(0)).isEqualTo(alone.best(0).eval(0));
  }

  /** From a far start, fitting this ratio leads into a valley in which all parameters grow. */
  @Test
  void ipopGivesUpAValleyThatFlattensWithoutEnd() {
    ToDoubleFunction<double[]> misfit =
        b ->
            DoubleStream.of(4, 2, 1, 0.5, 0.25, 0.125, 0.0625)
                .map(
                    t ->
                        b[0] * (t * t + t * b[1]) / (t * t + t * b[2] + b[3])
                            - 0.2 * (t * t + t * 0.2) / (t * t + t * 0.12 + 0.14))
                .map(residual -> residual * residual)
                .sum();
    for (int seed = 1; seed <= 3; seed++) {
      Searcher cma =
          CmaEs.on(plain(4, misfit).seed(seed).build())
              .centerInit(25, 39, 41.5, 39)
              .restarts("ipop")
              .budget(25_000)
              .build();
      cma.runUntil(
          s -> s.status().number("restarts") > 0 || s.status().number("best_eval") < 1e-10);
      assertThat(cma.status().number("evaluations")).isLessThan(25_000);
    }
  }

  @Test
  void deLeavesAnEarlierOptimumOnceTheBoundsAreWider() {
    ProblemBuilder bowl = plain(3, x -> distance(x, 3));
    Searcher narrow = DifferentialEvolution.on(bowl.bounds(0, 1).build()).popsize(20).build();
    narrow.run(100);
    Searcher wide =
        DifferentialEvolution.on(bowl.bounds(0, 5).build())
            .popsize(20)
            .startFrom(narrow.evaluations())
            .build();
    wide.run(60);
    assertThat(wide.best().eval()).isLessThan(1e-4);
  }

  @Test
  void aFrontHoldsEachSolutionOnce() {
    Problem problem =
        Problem.of(
                List.of(Sense.MIN, Sense.MIN),
                Fitness.plainVector(
                    x -> new double[] {distance(x, 2), distance(new double[] {x[0] - 3, x[1]}, 2)}))
            .solutionLength(2)
            .bounds(0, 20)
            .integers()
            .seed(1)
            .build();
    for (Searcher searcher : List.of(Nsga2.on(problem).build(), Nsga3.on(problem).build())) {
      searcher.run(50);
      assertThat(Arrays.asList(searcher.population().paretoFront().toDoubleArray()))
          .containsExactlyInAnyOrder(new double[][] {{2, 2}, {3, 2}, {4, 2}, {5, 2}});
      assertThat(searcher.status().number("front_size")).isEqualTo(4);
      assertThat(Arrays.stream(searcher.population().toDoubleArray()).map(Arrays::toString))
          .doesNotHaveDuplicates();
    }
  }

  @Test
  void theBestInOneObjectiveIsNotDominated() {
    Searcher searcher = Nsga2.on(TestFunctions.zdt1(10).seed(1).build()).build();
    searcher.run(200);
    assertThat(searcher.best(0).eval(0)).isZero();
    assertThat(searcher.best(0).eval(1)).isCloseTo(1, within(1e-3));
  }

  @Test
  void orderingsOfEqualFitnessAreNoCopies() {
    ToDoubleFunction<double[]> clashes =
        x ->
            IntStream.range(0, x.length)
                .mapToLong(
                    i -> IntStream.range(0, i).filter(j -> Math.abs(x[i] - x[j]) == i - j).count())
                .sum();
    Searcher queens = GeneticAlgorithm.on(plain(30, clashes).permutation().build()).build();
    queens.run(100);
    assertThat(queens.status().number("median_eval")).isLessThanOrEqualTo(queens.best().eval() + 2);
    assertThat(Arrays.stream(queens.population().toDoubleArray()).map(Arrays::toString))
        .doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT32", "FLOAT64"})
  void anEdgeBelongsToTheBinAboveIt(DataType type) {
    MapElites shares =
        MapElites.on(plain(1, x -> x[0]).bounds(0, 99).integers().dataType(type).build())
            .feature("share", Fitness.plain(x -> x[0] / 100), 0, 1, 100)
            .build();
    shares.run(60);
    for (int share = 0; share < 100; share++) {
      assertThat(shares.eliteAt(share / 100.0).orElseThrow().value(0)).isEqualTo(share);
    }
    assertThat(shares.evaluations().get(0).output("share"))
        .isEqualTo(shares.evaluations().get(0).value(0) / 100, within(1e-6));
  }

  @Test
  void aRestoredArchiveTellsOfOtherBinsAndRefusesAnotherFeature(@TempDir Path folder) {
    Problem problem = plain(2, x -> distance(x, 0)).bounds(0, 1).build();
    Path file = folder.resolve("archive");
    Searcher saved =
        MapElites.on(problem).feature("sum", Fitness.plain(x -> x[0] + x[1]), 0, 2, 5).build();
    saved.run(2);
    saved.save(file);
    Searcher finer =
        MapElites.on(problem).feature("sum", Fitness.plain(x -> x[0] + x[1]), 0, 2, 50).build();
    assertThat(Printed.by(() -> finer.restore(file)))
        .contains("5 bins from 0 to 2", "50 bins", "startFrom");
    Searcher other =
        MapElites.on(problem).feature("sum", Fitness.plain(x -> x[0] * x[1]), 0, 2, 5).build();
    assertThatThrownBy(() -> other.restore(file)).hasMessageContaining("\"sum\" has changed");
  }

  @Test
  void aSearchersOwnFloat32PopulationIsAValidStart() {
    Problem single =
        plain(2, x -> x[1] * x[1])
            .bounds(new double[] {0.1, -1}, new double[] {0.1, 1})
            .dataType(DataType.FLOAT32)
            .build();
    Searcher first = DifferentialEvolution.on(single).build();
    first.run(5);
    Searcher second =
        DifferentialEvolution.on(single).initialPopulation(first.population()).build();
    second.step();
    assertThat(second.best().eval()).isEqualTo(first.best().eval());
  }
}
