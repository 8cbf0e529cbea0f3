package dev.evobook.benchmark.quality;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Runs the benchmarks of search quality. The first argument names a suite, and the rest go to it. A
 * suite is a class of this package with a main method, which prints rows through {@link #report}.
 */
public final class Quality {
  private Quality() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Class.forName(Quality.class.getPackageName() + "." + arguments[0] + "Quality")
        .getMethod("main", String[].class)
        .invoke(null, (Object) Arrays.copyOfRange(arguments, 1, arguments.length));
  }

  /** One figure for each of the seeds 1 to {@code count}, in rising order. */
  static double[] overSeeds(int count, IntToDoubleFunction run) {
    return IntStream.rangeClosed(1, count).mapToDouble(run).sorted().toArray();
  }

  static double median(double[] sorted) {
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Prints a row of a Markdown table. The peers' rows follow, from quality_peers.py. */
  static void report(String task, String measured) {
    System.out.println("| " + task + " | " + measured + " |");
  }

  /** A row for a task that has a known goal. */
  static void report(String task, String measured, String target, boolean met) {
    System.out.println(
        "| " + task + " | " + measured + " | " + target + " | " + (met ? "met" : "MISSED") + " |");
  }
}
