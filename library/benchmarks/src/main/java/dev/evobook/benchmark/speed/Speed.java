package dev.evobook.benchmark.speed;

import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.solution.SolutionBatch;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Times a workload and prints one line of JSON. The arguments are the form (plain, workers or
 * vectorized, or one after "floor-") and the words of a {@link Workload}.
 */
public final class Speed {
  private static final int ROUNDS = 5;
  private static final long WINDOW_NANOS = 3_000_000_000L;
  private static final int EARLY_WINDOWS = 2;
  private static final int MOST_WINDOWS = 12;
  private static final double SETTLED_COMPILER_SHARE = 0.05;

  private Speed() {}

  public static void main(String[] arguments) {
    System.out.println(
        measure(
            arguments[0],
            Workload.parse(List.of(arguments).subList(1, arguments.length)),
            WINDOW_NANOS));
  }

  /** A round makes the steps, and returns what gives its fitness once the clock has stopped. */
  private interface Round {
    DoubleSupplier run();
  }

  static String measure(String name, Workload work, long windowNanos) {
    Workload.Form form = Workload.Form.valueOf(name.replace("floor-", "").toUpperCase(Locale.ROOT));
    IntFunction<Round> prepare =
        seed -> name.startsWith("floor") ? floor(work, form, seed) : search(work, form, seed);
    prepare.apply(ROUNDS + 1).run();
    double early = warmUp(prepare, windowNanos) / work.steps();
    List<Double> micros = new ArrayList<>();
    double[] evals = new double[ROUNDS];
    // Five short rounds would show one moment of a shared machine, so the seeds come round again.
    long end = System.nanoTime() + 2 * windowNanos / 3;
    while (micros.size() < ROUNDS || System.nanoTime() < end) {
      int seed = 1 + micros.size() % ROUNDS;
      Round round = prepare.apply(seed);
      long start = System.nanoTime();
      var fitness = round.run();
      micros.add((System.nanoTime() - start) / 1e3 / work.steps());
      evals[seed - 1] = fitness.getAsDouble();
    }
    return "{\"early\": "
        + early
        + ", \"micros\": "
        + micros
        + ", \"evals\": "
        + Arrays.toString(evals)
        + "}";
  }

  /**
   * Runs rounds until the JIT has all but stopped, since on two cores it takes one from the search.
   * Returns the mean microseconds of a round in the early windows.
   */
  private static double warmUp(IntFunction<Round> prepare, long windowNanos) {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    DoubleSummaryStatistics early = new DoubleSummaryStatistics();
    for (int window = 1; window <= MOST_WINDOWS; window++) {
      long opened = System.nanoTime();
      long compiled = compiler.getTotalCompilationTime();
      do {
        Round round = prepare.apply(ROUNDS + 1);
        long start = System.nanoTime();
        round.run();
        if (window <= EARLY_WINDOWS) {
          early.accept((System.nanoTime() - start) / 1e3);
        }
      } while (System.nanoTime() - opened < windowNanos);
      double share =
          (compiler.getTotalCompilationTime() - compiled) * 1e6 / (System.nanoTime() - opened);
      if (window >= EARLY_WINDOWS && share < SETTLED_COMPILER_SHARE) {
        break;
      }
    }
    return early.getAverage();
  }

  private static Round search(Workload work, Workload.Form form, long seed) {
    Searcher searcher = work.start(form, seed);
    return () -> {
      searcher.run(work.steps());
      if (searcher.stopReason() != null) {
        throw new IllegalStateException("The round ended early: " + searcher.stopReason());
      }
      return () ->
          searcher.status().has("pop_best_eval")
              ? searcher.status().number("pop_best_eval")
              : leastSum(searcher.population());
    };
  }

  /**
   * What no algorithm can avoid: a population's worth of random numbers, and the fitness function.
   */
  private static Round floor(Workload work, Workload.Form form, long seed) {
    Problem problem = work.problem(form, seed);
    Matrix ones = Backend.host().filled(1, work.length(), 1);
    return () -> {
      for (int step = 0; step < work.steps(); step++) {
        problem.evaluate(
            work.searcher().equals("nsga")
                ? problem.generateBatch(work.popsize())
                : new SolutionBatch(
                    Rows.of(
                        Facades.open(problem).schema(),
                        Backend.host()
                            .sample(
                                step,
                                work.popsize(),
                                ones,
                                ones,
                                work.searcher().equals("pgpe"),
                                work.type()),
                        0)));
      }
      return () -> 0;
    };
  }

  /** With two objectives, the least sum stands for the fitness. ZDT1's best is 0.75. */
  private static double leastSum(SolutionBatch population) {
    return IntStream.range(0, population.size())
        .mapToDouble(row -> population.eval(row, 0) + population.eval(row, 1))
        .min()
        .orElseThrow();
  }
}
