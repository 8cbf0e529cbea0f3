package dev.evobook.spark;

import dev.evobook.problem.Evaluator;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/** Prints the median time of a step of SNES, here and on two workers: {@code ./lab bench spark}. */
public final class StepCost {
  private static final Fitness FREE = Fitness.plain(x -> x[0] * x[0]);
  private static final int WARM_UP_STEPS = 150;
  private static final int STEPS = 15;

  private StepCost() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path home = Files.createTempDirectory("spark");
    try (LoopbackCluster cluster = new LoopbackCluster(home);
        SparkEvaluator spark =
            SparkEvaluator.on(
                new SparkConf().setMaster(cluster.url()).set("spark.executor.memory", "1g"))) {
      searcher(FREE, 20, 10, spark.subBatches(4)).run(WARM_UP_STEPS);

      System.out.println(
          "| Population x length | Evaluation | Tasks | Sent | One thread, ms | Spark, ms | Driver's CPU, ms | Cluster's CPU, ms |\n|---|---|---|---|---|---|---|---|");
      row(20, 10, 0, 4, spark, false);
      row(100, 10, 0, 100, spark, false);
      row(1000, 2000, 0, 4, spark, false);
      row(1000, 2000, 0, 4, spark, true);
      row(20, 10, 10, 4, spark, false);
    } finally {
      try (Stream<Path> files = Files.walk(home)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private static void row(
      int popsize, int length, int millis, int tasks, SparkEvaluator spark, boolean seeds) {
    Fitness fitness =
        millis == 0
            ? FREE
            : Fitness.plain(
                x -> {
                  Thread.sleep(millis);
                  return x[0] * x[0];
                });
    SparkEvaluator evaluator = (seeds ? spark.seedsOnly() : spark).subBatches(tasks);
    Cost here = cost(searcher(fitness, popsize, length, null));
    Cost there = cost(searcher(fitness, popsize, length, evaluator));
    System.out.printf(
        Locale.ROOT,
        "| %,d x %,d | %d ms | %d | %s | %.1f | %.0f | %.0f | %.0f |%n",
        popsize,
        length,
        millis,
        tasks,
        seeds ? "seeds" : "values",
        here.median(),
        there.median(),
        there.driver(),
        there.cluster());
  }

  private static Searcher searcher(
      Fitness fitness, int popsize, int length, @Nullable Evaluator evaluator) {
    ProblemBuilder builder = Problem.minimize(fitness).solutionLength(length).seed(1);
    return Snes.on((evaluator == null ? builder : builder.evaluator(evaluator)).build())
        .popsize(popsize)
        .build();
  }

  /** Milliseconds for a step. The CPU times are means, and suffer less from a busy machine. */
  private record Cost(double median, double driver, double cluster) {}

  private static double cpuMillis(Stream<ProcessHandle> processes) {
    return processes
        .flatMap(process -> process.info().totalCpuDuration().stream())
        .mapToLong(Duration::toMillis)
        .sum();
  }

  private static Cost cost(Searcher searcher) {
    searcher.run(5);
    ProcessHandle self = ProcessHandle.current();
    double driver = cpuMillis(Stream.of(self));
    double cluster = cpuMillis(self.descendants());
    double[] millis = new double[STEPS];
    for (int i = 0; i < STEPS; i++) {
      long start = System.nanoTime();
      searcher.step();
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return new Cost(
        millis[STEPS / 2],
        (cpuMillis(Stream.of(self)) - driver) / STEPS,
        (cpuMillis(self.descendants()) - cluster) / STEPS);
  }
}
