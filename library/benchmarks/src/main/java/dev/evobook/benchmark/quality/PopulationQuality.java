package dev.evobook.benchmark.quality;

import dev.evobook.function.TestFunctions;
import dev.evobook.indicator.Indicators;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.StopWhen;
import dev.evobook.search.population.Cosyne;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import dev.evobook.solution.Solution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The population-based searchers with their defaults. The argument is the path of TSPLIB's pr76.
 */
public final class PopulationQuality {
  private static final int SEEDS = 15;

  private static final double PR76_OPTIMUM = 108_159;

  private PopulationQuality() {}

  public static void main(String[] arguments) throws IOException {
    zdt1();
    dtlz2();
    design(Designs.tensionSpring(), Designs.SPRING_OPTIMUM);
    design(Designs.pressureVessel(), Designs.VESSEL_OPTIMUM);
    cosyne();
    if (arguments.length == 0) {
      System.out.println("GA on pr76 was not run: give the path of TSPLIB's pr76.tsp.");
    } else {
      pr76(Path.of(arguments[0]));
    }
  }

  private static void zdt1() {
    double[] volumes =
        Quality.overSeeds(
            31,
            seed ->
                Indicators.hypervolume(
                    spend(Nsga2.on(TestFunctions.zdt1(30).seed(seed).build()), 25_000).population(),
                    11,
                    11));
    Quality.report("NSGA-II, ZDT1, 25,000 evaluations: hypervolume", spread("%.4f", volumes));
  }

  private static void dtlz2() {
    double[][] front = TestFunctions.dtlz2Front(3, 12);
    double[] distances =
        Quality.overSeeds(
            SEEDS,
            seed ->
                Indicators.igd(
                    spend(Nsga3.on(TestFunctions.dtlz2(12, 3).seed(seed).build()), 92 * 250)
                        .population(),
                    front));
    Quality.report("NSGA-III, DTLZ2, 250 steps: IGD", spread("%.5f", distances));
  }

  private static void design(ProblemBuilder design, double optimum) {
    double[] gaps =
        Quality.overSeeds(
            SEEDS,
            seed ->
                percentAbove(
                    optimum,
                    spend(DifferentialEvolution.on(design.seed(seed).build()), 50_000).best()));
    Quality.report(
        "DE, " + design.build().name() + ", 50,000 evaluations: above the optimum",
        spread("%.4f%%", gaps),
        "at most 0.1%",
        Quality.median(gaps) <= 0.1);
  }

  private static void cosyne() {
    double[] counts =
        Quality.overSeeds(
            SEEDS,
            seed -> {
              Searcher cosyne = Cosyne.on(TestFunctions.sphere(10).seed(seed).build()).build();
              cosyne.runUntil(StopWhen.target(1e-3).or(StopWhen.evaluations(1_000_000)));
              return cosyne.status().number("evaluations");
            });
    Quality.report(
        "CoSyNE, sphere of 10: evaluations to 1e-3",
        spread("%,.0f", counts),
        "at most 100,000",
        Quality.median(counts) <= 100_000);
  }

  private static void pr76(Path file) throws IOException {
    double[][] distances = distances(file);
    ProblemBuilder tours =
        Problem.minimize(
                Fitness.plain(
                    tour -> {
                      double length = 0;
                      for (int i = 0; i < tour.length; i++) {
                        length += distances[(int) tour[i]][(int) tour[(i + 1) % tour.length]];
                      }
                      return length;
                    }))
            .solutionLength(distances.length)
            .permutation();
    double[] gaps =
        Quality.overSeeds(
            SEEDS,
            seed ->
                percentAbove(
                    PR76_OPTIMUM,
                    spend(GeneticAlgorithm.on(tours.seed(seed).build()), 1_000_000).best()));
    Quality.report(
        "GA, pr76, 1,000,000 evaluations: above the optimum",
        spread("%.2f%%", gaps),
        "at most 5%",
        Quality.median(gaps) <= 5);
  }

  /**
   * TSPLIB's EUC_2D: lines of a number and two coordinates, and distances rounded to whole numbers.
   */
  private static double[][] distances(Path file) throws IOException {
    List<double[]> cities =
        Files.readAllLines(file).stream()
            .map(String::strip)
            .filter(line -> line.matches("\\d+\\s+\\S+\\s+\\S+"))
            .map(
                line ->
                    Arrays.stream(line.split("\\s+"))
                        .skip(1)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toList();
    if (cities.size() != 76) {
      throw new IllegalArgumentException(
          file + " has " + cities.size() + " cities, so it is not pr76.");
    }
    return cities.stream()
        .map(
            a ->
                cities.stream()
                    .mapToDouble(b -> Math.floor(Math.hypot(a[0] - b[0], a[1] - b[1]) + 0.5))
                    .toArray())
        .toArray(double[][]::new);
  }

  private static Searcher spend(SearcherBuilder<?> builder, int evaluations) {
    Searcher searcher = builder.build();
    searcher.runUntil(StopWhen.evaluations(evaluations));
    return searcher;
  }

  private static double percentAbove(double optimum, Solution best) {
    return best.isFeasible() ? 100 * (best.eval() / optimum - 1) : Double.POSITIVE_INFINITY;
  }

  private static String spread(String format, double[] sorted) {
    return String.format(
        Locale.ROOT,
        format + " (" + format + " to " + format + ")",
        Quality.median(sorted),
        sorted[0],
        sorted[sorted.length - 1]);
  }
}
