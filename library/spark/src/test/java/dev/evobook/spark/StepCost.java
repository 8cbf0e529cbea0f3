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
  private static final Duration WARM_UP = Duration.ofSeconds(20);
  private static final int STEPS = 15;

  private StepCost() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path home = Files.createTempDirectory("spark");
    try (LoopbackCluster cluster = new LoopbackCluster(home);
        SparkEvaluator spark =
            SparkEvaluator.on(
                new SparkConf().setMaster(cluster.url()).set("spark.executor.memory", "1g"))) {
      Searcher warmUp = searcher(FREE, 20, 10, spark);
      warmUp.step();
      long end = System.nanoTime() + WARM_UP.toNanos();
      warmUp.runUntil(searcher -> System.nanoTime() > end);

      System.out.println(
          "| Population x length | Evaluation | Tasks | Sent | One thread, ms | Spark, ms |\n|---|---|---|---|---|---|");
      row(20, 10, 0, 4, spark, false);
      row(200, 10, 0, 200, spark, false);
      row(1000, 10_000, 0, 4, spark, false);
      row(1000, 10_000, 0, 4, spark, true);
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
    System.out.printf(
        Locale.ROOT,
        "| %,d x %,d | %d ms | %d | %s | %.2f | %.0f |%n",
        popsize,
        length,
        millis,
        tasks,
        seeds ? "seeds" : "values",
        medianMillis(searcher(fitness, popsize, length, null)),
        medianMillis(searcher(fitness, popsize, length, evaluator)));
  }

  private static Searcher searcher(
      Fitness fitness, int popsize, int length, @Nullable Evaluator evaluator) {
    ProblemBuilder builder = Problem.minimize(fitness).solutionLength(length).seed(1);
    return Snes.on((evaluator == null ? builder : builder.evaluator(evaluator)).build())
        .popsize(popsize)
        .build();
  }

  private static double medianMillis(Searcher searcher) {
    searcher.run(5);
    double[] millis = new double[STEPS];
    for (int i = 0; i < STEPS; i++) {
      long start = System.nanoTime();
      searcher.step();
      millis[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(millis);
    return millis[STEPS / 2];
  }
}
