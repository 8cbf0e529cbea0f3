package dev.evobook.spark;

import static dev.evobook.spark.Runs.assertSameRun;
import static dev.evobook.spark.Runs.sphere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.types.DataType;
import dev.evobook.neuro.CartPole;
import dev.evobook.neuro.NetworkFactory;
import dev.evobook.neuro.Pendulum;
import dev.evobook.neuro.PolicyProblem;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.population.Nsga2;
import dev.evobook.solution.SolutionBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** On a real master with two workers. The tests that need new executors come last. */
@Timeout(300)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class ClusterTest {
  private static final int LAST = Integer.MAX_VALUE - 10;

  @TempDir static Path home;
  private static LoopbackCluster cluster;
  private static SparkEvaluator spark;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    cluster = new LoopbackCluster(home);
    spark = SparkEvaluator.on(settings()).subBatches(4);
  }

  @AfterAll
  static void stop() {
    spark.close();
    cluster.close();
  }

  private static SparkConf settings() {
    return new SparkConf()
        .setMaster(cluster.url())
        .set("spark.executor.memory", "512m")
        .set("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1");
  }

  @Test
  void bothWorkersEvaluateAndTheDriverDoesNot(@TempDir Path folder) {
    Problem problem =
        Problem.minimize(
                Fitness.plain(
                    x -> {
                      Files.writeString(folder.resolve("" + ProcessHandle.current().pid()), "");
                      while (folder.toFile().list().length < 2) {
                        Thread.sleep(20);
                      }
                      return ProcessHandle.current().pid();
                    }))
            .solutionLength(1)
            .evaluator(spark)
            .build();
    SolutionBatch batch = problem.generateBatch(8);
    problem.evaluate(batch);
    assertThat(IntStream.range(0, 8).mapToLong(row -> (long) batch.eval(row, 0)).distinct())
        .hasSize(2)
        .doesNotContain(ProcessHandle.current().pid());
  }

  @ParameterizedTest
  @EnumSource(names = {"FLOAT64", "FLOAT32"})
  void allThreeFormsGiveTheLocalRun(DataType type) {
    for (Fitness form :
        List.of(
            Fitness.plain(x -> sphere(x) + Fitness.random().nextGaussian()),
            Fitness.of(x -> x.square().sum().add(Fitness.random().nextDouble())).onAuxDevice(),
            Fitness.vectorized(x -> x.square().sum(new int[] {1})).onDevice("cpu"))) {
      assertSameRun(
          Problem.minimize(form).solutionLength(6).dataType(type),
          spark,
          p -> Snes.on(p).popsize(11).build());
    }
  }

  @Test
  void objectivesAndConstraintsGiveTheLocalRun() {
    assertSameRun(
        Problem.of(
                List.of(Sense.MIN, Sense.MAX),
                Fitness.plainVector(x -> new double[] {sphere(x), x[0]}))
            .solutionLength(3)
            .bounds(-2, 2)
            .constraint("sum", x -> x.sum(), ">=", 0.5),
        spark.seedsOnly(),
        p -> Nsga2.on(p).popsize(12).build());
  }

  @Test
  void aLibraryOfTheFunctionIsSentAsItsJar() {
    assertSameRun(
        Problem.minimize(Fitness.plain(x -> org.assertj.core.util.Strings.concat(x[0]).length()))
            .solutionLength(2),
        spark,
        p -> Snes.on(p).build());
  }

  @Test
  void seedsGiveTheLocalRun() {
    assertSameRun(
        Problem.minimize(Fitness.plain(Runs::sphere)).solutionLength(9).bounds(0.1, 1),
        spark.seedsOnly(),
        p -> Pgpe.on(p).popsize(14).build());
  }

  @Test
  void neuroevolutionGivesTheLocalRun() {
    assertSameRun(PolicyProblem.of(new CartPole()), spark);
    assertSameRun(PolicyProblem.of(new Pendulum()).dataType(DataType.FLOAT32), spark.seedsOnly());
    assertSameRun(NeuroTest.parabola(NetworkFactory.mlp(3), 40).minibatch(8), spark.seedsOnly());
    assertSameRun(NeuroTest.noisyScore(), spark);
  }

  @Test
  @Order(LAST)
  void anExecutorThatIsKilledMidStepChangesNothing(@TempDir Path folder) {
    long driver = ProcessHandle.current().pid();
    Path fuse = folder.resolve("fuse");
    Fitness mortal =
        Fitness.plain(
            x -> {
              if (ProcessHandle.current().pid() != driver && fuse.toFile().delete()) {
                Runtime.getRuntime().halt(137);
              }
              return sphere(x) + Fitness.random().nextGaussian();
            });
    assertSameRun(
        Problem.minimize(mortal).solutionLength(4),
        spark,
        problem -> {
          Searcher searcher = Snes.on(problem).build();
          searcher
              .beforeStepHook()
              .add(
                  s -> {
                    if (s.status().number("iter") == 1) {
                      Files.writeString(fuse, "");
                    }
                  });
          return searcher;
        });
    assertThat(fuse).doesNotExist();
  }

  @Test
  @Order(LAST + 1)
  void gpusComeFromSparksResources() {
    SparkEvaluator withGpus =
        SparkEvaluator.on(
            settings()
                .set("spark.cores.max", "1")
                .set("spark.executor.resource.gpu.amount", "1")
                .set("spark.task.resource.gpu.amount", "1"));
    try (withGpus) {
      Problem problem =
          Problem.minimize(Fitness.plain(Runs::sphere).onCuda(1))
              .solutionLength(2)
              .evaluator(withGpus)
              .build();
      assertThatThrownBy(() -> problem.evaluate(problem.generateBatch(1)))
          .hasMessageContaining("Spark gave the task 1 GPU");
    }
  }

  @Test
  @Order(LAST + 2)
  void aClusterWithNoRoomSaysSo() {
    try (SparkEvaluator greedy =
        SparkEvaluator.on(
            settings()
                .set("spark.executor.memory", "64g")
                .set("spark.evobook.executorTimeout", "1s"))) {
      Problem problem =
          Problem.minimize(Fitness.plain(Runs::sphere)).solutionLength(2).evaluator(greedy).build();
      assertThatThrownBy(() -> problem.evaluate(problem.generateBatch(1)))
          .hasMessageContainingAll("no executor for 1 s", "memory");
    }
  }
}
