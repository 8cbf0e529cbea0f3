package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.evobook.function.TestFunctions;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.search.StopWhen;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Status;
import dev.evobook.testing.Printed;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CmaEsTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return CmaEs.on(problem);
  }

  private static CmaEs.Builder on(int length, ToDoubleFunction<double[]> function) {
    return CmaEs.on(
        Problem.minimize(Fitness.plain(function::applyAsDouble))
            .solutionLength(length)
            .seed(1)
            .build());
  }

  /** A thousand times steeper across the plane x0 + x1 + ... = 0 than along it. */
  private static double discus(double[] x) {
    return TestFunctions.sphere(x) + (1e6 - 1) * Math.pow(Arrays.stream(x).sum(), 2) / x.length;
  }

  private static double evaluationsToSolve(CmaEs.Builder options) {
    CmaEs cma = options.centerInit(3).stdevInit(1).build();
    cma.runUntil(StopWhen.target(1e-8).or(StopWhen.evaluations(30_000)));
    return cma.best().eval() <= 1e-8
        ? cma.status().number("evaluations")
        : Double.POSITIVE_INFINITY;
  }

  @Test
  void eachModelLearnsWhatItIsFor() {
    double decoding = evaluationsToSolve(on(10, TestFunctions::ellipsoid));
    double plain = evaluationsToSolve(on(10, TestFunctions::ellipsoid).diagonalDecoding(false));
    // pycma's medians are 2,390 and 4,140.
    assertThat(decoding).isLessThan(3_000);
    assertThat(plain).isBetween(3_000.0, 5_500.0);
    assertThat(evaluationsToSolve(on(10, TestFunctions::ellipsoid).separable(true)))
        .isLessThan(3_000);
    assertThat(evaluationsToSolve(on(10, CmaEsTest::discus))).isLessThan(5_000);
  }

  @Test
  void theStatusShowsTheInverseOfTheHessian() {
    CmaEs cma = on(4, CmaEsTest::discus).popsize(40).build();
    cma.run();
    Status status = cma.status();
    assertThat(status.number("axis_ratio")).isBetween(500.0, 2_500.0);
    double[] covariance = status.vector("covariance");
    double[] stdev = status.vector("stdev");
    double[] axes = status.vector("axis_lengths");
    assertThat(status.shape("covariance")).containsExactly(4, 4);
    assertThat(covariance[5]).isCloseTo(stdev[1] * stdev[1], withinPercentage(1e-9));
    assertThat(axes).isSorted();
    // The sum of all entries is 4 times the variance across the plane, which is the shortest axis.
    assertThat(Math.sqrt(Arrays.stream(covariance).sum() / 4))
        .isCloseTo(axes[0], withinPercentage(50));
  }

  @Test
  void saysWhichCriterionEndedTheRunAndStillSteps() {
    assertStops(on(3, TestFunctions::sphere), "tolFun");
    assertStops(on(3, x -> 1), "tolFun");
    assertStops(on(3, TestFunctions::sphere).tolX(1e-3), "tolX)");
    assertStops(on(3, x -> x[0]), "tolXUp");
    assertStops(
        on(2, x -> Math.abs(x[0] - 1e9) + Math.abs(x[1] - 1e9)).centerInit(1e9).tolFun(0),
        "noEffect");
    assertStops(
        on(2, x -> Math.hypot(x[0] - x[1], 1e9 * (x[0] + x[1]))).tolX(0).tolFun(0), "conditionCov");
    Rng noise = new Rng(1);
    assertStops(on(3, x -> TestFunctions.sphere(x) + noise.nextGaussian()).tolX(0), "stagnation");
  }

  private static void assertStops(CmaEs.Builder options, String criterion) {
    CmaEs cma = options.build();
    assertThat(Printed.by(() -> cma.run(10_000))).contains(criterion);
    assertThat(cma.stopReason()).contains(criterion);
    int steps = cma.history().size();
    cma.step();
    assertThat(cma.history().size()).isEqualTo(steps + 1);
  }

  @Test
  void aFitnessInTinyUnitsIsNotTakenForSettled() {
    CmaEs cma = on(3, x -> 1e-20 * TestFunctions.sphere(x)).build();
    cma.run();
    assertThat(cma.best().eval()).isLessThan(1e-30);
  }

  @Test
  void runsOnWithItsCriteriaOff() {
    CmaEs cma = on(2, x -> 1).stoppingCriteria(false).build();
    cma.run(100);
    assertThat(cma.history().size()).isEqualTo(100);
    assertThatThrownBy(cma::run).hasMessageContaining("never end");
  }

  @Test
  void findsACornerOfManyBoundsOfEveryKind() {
    double open = Double.POSITIVE_INFINITY;
    double[] lower = {1, 1, 1, 1, -9, -9, -open, -open, 2, -9};
    double[] upper = {9, 9, 9, open, -1, -1, -1, open, 2, 9};
    CmaEs cma =
        CmaEs.on(
                Problem.minimize(Fitness.plain(TestFunctions::sphere))
                    .bounds(lower, upper)
                    .initialBounds(
                        new double[] {1, 1, 1, 1, -9, -9, -9, -9, 2, -9},
                        new double[] {9, 9, 9, 9, -1, -1, -1, 9, 2, 9})
                    .seed(1)
                    .build())
            .build();
    cma.run();
    assertThat(cma.best().eval()).isCloseTo(11, within(1e-11));
    assertThat(cma.status().number("evaluations")).isLessThan(5_000);
  }

  @Test
  void learnsFromAnInjectedSolution() {
    CmaEs cma = on(10, TestFunctions::rosenbrock).build();
    for (int step = 0; step < 100; step++) {
      SolutionBatch batch = cma.ask();
      batch
          .slice(0, 1)
          .setValues(new double[][] {DoubleStream.generate(() -> 1).limit(10).toArray()});
      cma.problem().evaluate(batch);
      cma.tell(batch);
    }
    // Unaided, it takes 400 steps to get there.
    assertThat(TestFunctions.rosenbrock(cma.center().toDoubleArray())).isLessThan(1e-2);
  }

  private static List<Integer> popsizesOfRuns(CmaEs cma) {
    Map<Double, Integer> sizes = new TreeMap<>();
    cma.afterStepHook()
        .add(
            s -> {
              sizes.put(s.status().number("restarts"), s.population().size());
            });
    cma.run();
    return List.copyOf(sizes.values());
  }

  @Test
  void ipopDoublesThePopulationAndBipopPutsSmallRunsBetween() {
    assertThat(popsizesOfRuns(on(2, TestFunctions::sphere).restarts("ipop").maxRestarts(3).build()))
        .containsExactly(6, 12, 24, 48);
    List<Integer> bipop =
        popsizesOfRuns(on(2, TestFunctions::sphere).restarts("bipop").maxRestarts(12).build());
    assertThat(bipop).hasSize(13).startsWith(6, 12, 6, 6).containsSubsequence(12, 24, 48);
  }

  @Test
  void restartsEscapeLocalOptima() {
    assertThat(evaluationsToSolve(on(4, TestFunctions::rastrigin))).isInfinite();
    CmaEs cma =
        CmaEs.on(TestFunctions.rastrigin(4).seed(1).build()).restarts(CmaEs.Restarts.IPOP).build();
    cma.runUntil(StopWhen.target(1e-8));
    assertThat(cma.best().eval()).isLessThan(1e-8);
  }

  @Test
  void aCheckpointCarriesOptionsBoundsAndRestarts(@TempDir Path folder) {
    Supplier<Problem> problem =
        () -> TestFunctions.sphere(2).initialBounds(0, 5).bounds(0, 5).seed(1).build();
    CmaEs unbroken =
        CmaEs.on(problem.get())
            .separable(true)
            .stdevInit(0.1)
            .restarts("bipop")
            .tolFun(1e-3)
            .ranker(Ranking.NORMALIZED)
            .build();
    unbroken.run(100);
    unbroken.ask();
    unbroken.save(folder.resolve("saved"));
    CmaEs resumed = CmaEs.on(problem.get()).build();
    resumed.restore(folder.resolve("saved"));
    double restarts = resumed.status().number("restarts");
    unbroken.run(100);
    resumed.run(100);
    assertThat(resumed.status().number("restarts")).isGreaterThan(restarts);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  void aCovarianceTooLargeIsRefusedAndSeparableTakesIt() {
    assertThatThrownBy(() -> on(200_000, TestFunctions::sphere).build())
        .hasMessageContaining("separable(true)");
    CmaEs cma = on(200_000, TestFunctions::sphere).separable(true).popsize(4).build();
    cma.step();
    assertThat(cma.status().keys()).contains("stdev").doesNotContain("covariance");
    assertThatThrownBy(() -> on(2, x -> 1).maxRestarts(2).build()).hasMessageContaining("ipop");
  }

  /** pycma 4.6.0 takes 2,112 evaluations, as the median of three seeds. */
  @Test
  @Tag("slow")
  void aLongSolutionShrinksItsStepsQuicklyAndResumesToTheBit(@TempDir Path folder) {
    Problem problem =
        Problem.minimize(Fitness.plain(TestFunctions::sphere)).solutionLength(520).seed(1).build();
    Searcher unbroken = CmaEs.on(problem).centerInit(3).stdevInit(1).build();
    unbroken.run(60);
    unbroken.save(folder.resolve("long"));
    unbroken.runUntil(StopWhen.target(1_000));
    assertThat(unbroken.status().number("evaluations")).isLessThan(1.1 * 2_112);
    Searcher resumed = CmaEs.on(problem).build();
    resumed.restore(folder.resolve("long"));
    resumed.runUntil(StopWhen.target(1_000));
    assertThat(resumed.center().toDoubleArray()).isEqualTo(unbroken.center().toDoubleArray());
    assertThat(resumed.status().vector("covariance"))
        .isEqualTo(unbroken.status().vector("covariance"));
  }
}
