package dev.evobook.benchmark.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** Times rounds of a workload in this JVM, in the same way for every library. */
final class Rounds {
  private static final int SEEDS = 5;

  private Rounds() {}

  /** A new searcher that has evaluated its first population. */
  interface Round {
    /** Makes the workload's steps, or fewer if it is late. */
    void run(BooleanSupplier late);

    /** The last population's best; with two objectives, their least sum. */
    double fitness();
  }

  /** Gives one line of JSON. The function prepares a round from a seed. */
  static String measure(IntFunction<Round> prepare, int steps, double warmUp, double timed) {
    BooleanSupplier warm = after(warmUp);
    while (!warm.getAsBoolean()) {
      prepare.apply(SEEDS + 1).run(warm);
    }
    List<Double> micros = new ArrayList<>();
    List<Double> evals = new ArrayList<>();
    BooleanSupplier over = after(timed);
    do {
      Round round = prepare.apply(1 + micros.size() % SEEDS);
      micros.add(seconds(round) * 1e6 / steps);
      evals.add(round.fitness());
    } while (!over.getAsBoolean());
    return "{\"micros\": " + micros + ", \"evals\": " + evals + "}";
  }

  static double seconds(Round round) {
    long start = System.nanoTime();
    round.run(() -> false);
    return (System.nanoTime() - start) / 1e9;
  }

  static BooleanSupplier after(double seconds) {
    long end = System.nanoTime() + (long) (seconds * 1e9);
    return () -> System.nanoTime() - end >= 0;
  }
}
