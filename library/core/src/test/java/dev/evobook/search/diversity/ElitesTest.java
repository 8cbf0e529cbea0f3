package dev.evobook.search.diversity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.operator.Mutation;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Status;
import dev.evobook.testing.Route;
import dev.evobook.testing.Trace;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ElitesTest {
  private static final double EMPTY = Double.NaN;

  /** The fitness is x2, and the features are x0 in 2 bins and x1 in 3, each of width 1. */
  private static MapElites.Builder grid(ProblemBuilder problem, double[]... start) {
    return MapElites.on(problem.solutionLength(3).seed(1).build())
        .feature("width", Fitness.plain(x -> x[0]), 0, 2, 2)
        .feature("height", Fitness.vectorized(x -> x.get(":, 1")), 0, 3, 3)
        .initialPopulation(start)
        .popsize(start.length);
  }

  private static MapElites afterOneStep(MapElites.Builder options) {
    MapElites searcher = options.build();
    searcher.step();
    return searcher;
  }

  private static ProblemBuilder highest() {
    return Problem.maximize(Fitness.plain(x -> x[2]));
  }

  @Test
  void eachCellKeepsItsBestAndTheStatusDescribesThem() {
    MapElites searcher =
        afterOneStep(
            grid(
                    highest(),
                    new double[][] {
                      {0.5, 0.5, 3}, {0.9, 0, 7}, {0.1, 0.1, 5}, {1, 2, 4}, {-9, 99, -1}
                    })
                .baseline(1));
    Status status = searcher.status();
    assertThat(status.shape("archive_evals")).containsExactly(2, 3);
    assertThat(Arrays.toString(status.vector("archive_evals")))
        .isEqualTo(Arrays.toString(new double[] {7, EMPTY, -1, EMPTY, EMPTY, 4}));
    assertThat(status.vector("archive_rows")).containsExactly(0, -1, 2, -1, -1, 1);
    assertThat(status.vector("elite_features")).containsExactly(0.9, 0, 1, 2, -9, 99);
    assertThat(status.vector("feature_bounds")).containsExactly(0, 2, 0, 3);
    assertThat(status.scalars())
        .containsEntry("coverage", 0.5)
        .containsEntry("qd_score", 6.0 + 3)
        .containsEntry("coverage_of_width", 1.0)
        .containsEntry("coverage_of_height", 2.0 / 3);
    assertThat(searcher.population().toDoubleArray())
        .isDeepEqualTo(new double[][] {{0.9, 0, 7}, {1, 2, 4}, {-9, 99, -1}});
    assertThat(searcher.eliteAt(2, 3).orElseThrow().eval()).isEqualTo(4);
    assertThat(searcher.eliteAt(1.5, 0.5)).isEmpty();
    assertThatThrownBy(() -> searcher.eliteAt(1)).hasMessageContaining("has 2 features");
  }

  @Test
  void whenMinimizingTheScoreCountsDownFromTheFirstStepsWorst() {
    MapElites searcher =
        afterOneStep(
            grid(
                Problem.minimize(Fitness.plain(x -> x[2])),
                new double[][] {{0, 0, 10}, {0, 0, 3}, {1, 0, 8}}));
    assertThat(searcher.status().scalars())
        .containsEntry("qd_baseline", 10.0)
        .containsEntry("qd_score", 7.0 + 2);
    searcher.run(30);
    assertThat(searcher.history().column("qd_score")).isSorted();
    assertThat(searcher.history().column("qd_baseline")).containsOnly(10);
  }

  @Test
  void anInfeasibleSolutionHoldsACellOnlyUntilAFeasibleOneComesAndNeverCounts() {
    MapElites searcher =
        afterOneStep(
            grid(
                    highest().constraint("low", Fitness.plain(x -> x[2]), "<=", 5),
                    new double[][] {{0, 0, 9}, {0, 0, 2}, {0, 0, 6}, {1, 0, 9}, {1, 0, 7}})
                .baseline(0));
    assertThat(searcher.eliteAt(0, 0).orElseThrow().eval()).isEqualTo(2);
    assertThat(searcher.eliteAt(1, 0).orElseThrow().eval()).isEqualTo(7);
    assertThat(searcher.eliteAt(1, 0).orElseThrow().isFeasible()).isFalse();
    assertThat(searcher.status().scalars())
        .containsEntry("coverage", 1.0 / 6)
        .containsEntry("qd_score", 2.0);
  }

  @Test
  void aFeatureThatThrowsLosesNothingAndNanTakesNoCell() {
    AtomicBoolean broken = new AtomicBoolean(true);
    Fitness root =
        Fitness.plain(
            x -> {
              if (broken.get()) {
                throw new IllegalStateException("no gauge");
              }
              return Math.sqrt(x[0]);
            });
    MapElites searcher =
        MapElites.on(highest().solutionLength(3).build())
            .feature("root", root, 0, 2, 4)
            .popsize(2)
            .initialPopulation(new double[][] {{-1, 0, 9}, {1, 0, 1}})
            .build();
    assertThatThrownBy(searcher::step).hasMessageContaining("no gauge");
    broken.set(false);
    searcher.step();
    assertThat(searcher.population().toDoubleArray()).isDeepEqualTo(new double[][] {{1, 0, 1}});
  }

  @Test
  void laterStepsChangeNothingThatWasHandedOut() {
    MapElites watched = MapElites.on(highest().solutionLength(3).seed(1).build()).build();
    MapElites halted = MapElites.on(highest().solutionLength(3).seed(1).build()).build();
    watched.run(2);
    halted.run(2);
    Status status = watched.status();
    SolutionBatch population = watched.population();
    watched.run(20);
    assertThat(watched.status().shape("archive_evals")).containsExactly(20, 20);
    assertThat(watched.status().number("qd_score")).isGreaterThan(status.number("qd_score"));
    assertThat(population.toDoubleArray()).isDeepEqualTo(halted.population().toDoubleArray());
    status
        .keys()
        .forEach(
            key ->
                assertThat(Arrays.toString(status.vector(key)))
                    .isEqualTo(Arrays.toString(halted.status().vector(key))));
  }

  @Test
  void aStepAllocatesFarLessThanTheArchivesValues() {
    int length = 2_000;
    Problem problem = highest().solutionLength(length).bounds(0, 1).seed(1).build();
    MapElites searcher =
        MapElites.on(problem)
            .initialPopulation(problem.generateBatch(1_000))
            .popsize(2)
            .snapshotBudget(0)
            .build();
    searcher.run(10);
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    searcher.run(20);
    long perStep = (threads.getCurrentThreadAllocatedBytes() - before) / 20;
    assertThat(perStep).isLessThan((long) searcher.population().size() * length * Double.BYTES / 4);
  }

  @Test
  void aCellIsFoundByItsIndexAmongMillions() {
    Cells cells =
        new Cells(new int[] {200, 200, 200}, new double[] {0, 200, -200, 0, 0, 1}, new int[3]);
    Matrix points =
        Backend.host().of(2, 3, new double[] {7.5, -0.5, 0.5, Double.POSITIVE_INFINITY, 0, 1});
    assertThat(cells.of(points, DataType.FLOAT64).toInts())
        .containsExactly(7 * 40_000 + 199 * 200 + 100, 8_000_000 - 1);
  }

  @ParameterizedTest
  @EnumSource
  void mapsBinaryVariables(Route route) {
    // Of the strings with k ones, the best has them at the end, for 7 + 6 + ... points.
    Problem problem =
        route.build(
            Problem.maximize(
                    Fitness.plain(x -> IntStream.range(0, 8).mapToDouble(i -> i * x[i]).sum()))
                .solutionLength(8)
                .binary()
                .seed(1));
    MapElites searcher =
        MapElites.on(problem)
            .feature("ones", Fitness.plain(x -> Arrays.stream(x).sum()), -0.5, 8.5, 9)
            .popsize(51)
            .build();
    searcher.run(40);
    assertThat(searcher.status().vector("archive_evals"))
        .containsExactly(0, 7, 13, 18, 22, 25, 27, 28, 28);
  }

  @Test
  void mapsPermutationsAndGoesOnFromACheckpoint(@TempDir Path folder) {
    Problem problem =
        Problem.maximize(Fitness.plain(x -> x[4])).solutionLength(5).permutation().seed(1).build();
    MapElites searcher =
        MapElites.on(problem)
            .mutation(Mutation.swap(), Mutation.shift(), Mutation.inversion())
            .popsize(20)
            .build();
    searcher.run(2);
    searcher.save(folder.resolve("saved"));
    searcher.run(40);
    // The first two elements differ, which leaves 20 of the 25 cells.
    assertThat(searcher.status().number("coverage")).isEqualTo(0.8);
    assertThat(searcher.eliteAt(4, 3).orElseThrow().eval()).isEqualTo(2);
    MapElites resumed = MapElites.on(problem).build();
    resumed.restore(folder.resolve("saved"));
    resumed.run(40);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(searcher));
  }

  @Test
  void mapsIntegersMixedWithReals() {
    Problem problem =
        Problem.minimize(Fitness.plain(x -> Math.abs(x[1] - x[0] / 2)))
            .variables("count", "size")
            .bounds(0, 6)
            .integers("count")
            .seed(1)
            .build();
    MapElites searcher = MapElites.on(problem).feature("count", 100).build();
    searcher.run(30);
    assertThat(searcher.status().shape("archive_evals")).containsExactly(7);
    for (int count = 0; count <= 6; count++) {
      assertThat(searcher.eliteAt(count).orElseThrow().toDoubleArray())
          .containsExactly(new double[] {count, count / 2.0}, within(0.01));
    }
  }

  @Test
  void refusesWhatDoesNotFitAndSaysWhy(@TempDir Path folder) {
    Problem problem = highest().solutionLength(3).build();
    Fitness first = Fitness.plain(x -> x[0]);
    assertThatThrownBy(() -> MapElites.on(problem).feature("a", first, 1, 1, 5))
        .hasMessageContaining("finite range");
    assertThatThrownBy(() -> MapElites.on(problem).feature("a", first, 0, 1, 0))
        .hasMessageContaining("bins");
    assertThatThrownBy(() -> MapElites.on(problem).feature("y", 5))
        .hasMessageContainingAll("no variable \"y\"", "x0");
    assertThatThrownBy(() -> MapElites.on(problem).feature("x0", 5).feature("x0", 5))
        .hasMessageContaining("already");
    assertThatThrownBy(MapElites.on(problem).feature("x0", 100_000).feature("x1", 100_000)::build)
        .hasMessageContaining("10,000,000,000 cells");
    assertThatThrownBy(MapElites.on(problem).cmaMae(3).popsize(5)::build)
        .hasMessageContaining("at least 6");
    assertThatThrownBy(MapElites.on(problem).cmaMae(3).lineStdev(1)::build)
        .hasMessageContaining("leave out lineStdev");
    assertThatThrownBy(MapElites.on(problem).archiveLearningRate(1)::build)
        .hasMessageContaining("add cmaMae");
    assertThatThrownBy(MapElites.on(problem).mutation(Mutation.reset()).stdev(1)::build)
        .hasMessageContaining("no effect");
    assertThatThrownBy(() -> MapElites.on(highest().solutionLength(3).binary().build()).cmaMae(1))
        .hasMessageContaining("real variables");
    afterOneStep(MapElites.on(problem).feature("own", first, 0, 1, 5))
        .save(folder.resolve("saved"));
    assertThatThrownBy(() -> MapElites.on(problem).build().restore(folder.resolve("saved")))
        .hasMessageContaining("features [own]");
  }
}
