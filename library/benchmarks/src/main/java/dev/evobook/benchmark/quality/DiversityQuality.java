package dev.evobook.benchmark.quality;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.diversity.MapElites;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * The sphere linear projection benchmark (Fontaine and others, 2020) with the settings behind
 * pyribs' published figures. The arguments choose among map-elites, line and cma-mae.
 */
public final class DiversityQuality {
  private static final int LENGTH = 100;
  private static final int STEPS = 10_000;
  private static final int SEEDS = 3;
  private static final double EDGE = 5.12;
  private static final double OPTIMUM = 0.4 * EDGE;

  private DiversityQuality() {}

  public static void main(String[] arguments) {
    for (String name :
        arguments.length > 0 ? arguments : new String[] {"map-elites", "line", "cma-mae"}) {
      switch (name) {
        case "map-elites" -> measure("MAP-Elites", options -> options.lineStdev(0));
        case "line" -> measure("MAP-Elites with line steps", options -> options);
        case "cma-mae" -> measure("CMA-MAE", options -> options.cmaMae(15));
        default ->
            throw new IllegalArgumentException(
                "Unknown case \"" + name + "\": use map-elites, line or cma-mae.");
      }
    }
  }

  private static void measure(String task, UnaryOperator<MapElites.Builder> emitter) {
    double coverage =
        Quality.median(
            Quality.overSeeds(
                SEEDS,
                seed -> {
                  MapElites searcher = emitter.apply(options(seed)).build();
                  searcher.run(STEPS);
                  double percent = 100 * searcher.status().number("coverage");
                  System.err.printf(
                      Locale.ROOT,
                      "%s, seed %d: coverage %.2f%%, QD score %,.0f%n",
                      task,
                      seed,
                      percent,
                      searcher.status().number("qd_score"));
                  return percent;
                }));
    Quality.report(
        task + ": coverage, median of " + SEEDS, String.format(Locale.ROOT, "%.1f%%", coverage));
  }

  private static MapElites.Builder options(int seed) {
    Problem problem =
        Problem.maximize(Fitness.plain(DiversityQuality::sphere))
            .solutionLength(LENGTH)
            .initialBounds(0, 0)
            .seed(seed)
            .build();
    double reach = EDGE * LENGTH / 2;
    return MapElites.on(problem)
        .feature("first half", Fitness.plain(x -> projection(x, 0)), -reach, reach, 100)
        .feature("second half", Fitness.plain(x -> projection(x, LENGTH / 2)), -reach, reach, 100)
        .popsize(540)
        .stdev(0.5)
        .baseline(0);
  }

  /** 100 at the optimum, and 0 in the farthest corner of the cube. */
  private static double sphere(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += (value - OPTIMUM) * (value - OPTIMUM);
    }
    return 100 * (1 - sum / (LENGTH * (EDGE + OPTIMUM) * (EDGE + OPTIMUM)));
  }

  /** A variable outside the cube counts for almost nothing, which makes the rim hard to reach. */
  private static double projection(double[] x, int from) {
    double sum = 0;
    for (int i = from; i < from + LENGTH / 2; i++) {
      sum += Math.abs(x[i]) <= EDGE ? x[i] : EDGE / x[i];
    }
    return sum;
  }
}
