package dev.evobook.benchmark.speed;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import java.util.Locale;
import java.util.stream.IntStream;

/** How much faster a fitness function that computes for a millisecond runs on two workers. */
public final class WorkerGain {
  private static final int PAIRS = 5;

  private WorkerGain() {}

  public static void main(String[] arguments) {
    long start = System.nanoTime();
    double unit = burn(1, 200_000_000);
    int rounds = (int) (200_000_000 * 1e6 / (double) (System.nanoTime() - start));
    double[] gains =
        IntStream.rangeClosed(0, PAIRS)
            .mapToDouble(pair -> seconds(unit, rounds, 1) / seconds(unit, rounds, 2))
            .skip(1)
            .sorted()
            .toArray();
    System.out.printf(
        Locale.ROOT,
        "%nTwo workers on a 1 ms function: %.2f times as fast (%.2f to %.2f)%n",
        gains[PAIRS / 2],
        gains[0],
        gains[PAIRS - 1]);
  }

  private static double seconds(double unit, int rounds, int workers) {
    Problem problem =
        Problem.minimize(Fitness.plain(x -> burn(unit + x[0] * x[0], rounds)))
            .solutionLength(10)
            .workers(workers)
            .seed(1)
            .build();
    Snes snes = Snes.on(problem).popsize(50).build();
    long start = System.nanoTime();
    snes.run(30);
    return (System.nanoTime() - start) / 1e9;
  }

  private static double burn(double start, int rounds) {
    double value = start;
    for (int i = 0; i < rounds; i++) {
      value = Math.sqrt(value + start);
    }
    return value;
  }
}
