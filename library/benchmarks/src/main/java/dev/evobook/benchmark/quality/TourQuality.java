package dev.evobook.benchmark.quality;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.auto.AutoSearch;
import dev.evobook.search.population.GeneticAlgorithm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Shortest round trips. The arguments are a file of cities, the best length, and the seeds. */
public final class TourQuality {
  private static final int BUDGET = 1_000_000;

  private TourQuality() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 2) {
      throw new IllegalArgumentException("Give a TSPLIB file and the length of its best tour.");
    }
    double[][] distances = distances(Path.of(arguments[0]));
    double optimum = Double.parseDouble(arguments[1]);
    int seeds = arguments.length > 2 ? Integer.parseInt(arguments[2]) : 5;
    measure("AutoSearch", AutoSearch::on, distances, optimum, seeds);
    measure("GA", GeneticAlgorithm::on, distances, optimum, seeds);
  }

  private static void measure(
      String name,
      Function<Problem, SearcherBuilder<?>> on,
      double[][] distances,
      double optimum,
      int seeds) {
    var tours =
        Problem.minimize(Fitness.plain(tour -> length(tour, distances)))
            .solutionLength(distances.length)
            .permutation();
    double[] gaps =
        Quality.overSeeds(
            seeds,
            seed -> {
              Searcher searcher = on.apply(tours.seed(seed).build()).budget(BUDGET).build();
              searcher.run();
              return 100 * (searcher.best().eval() / optimum - 1);
            });
    Quality.report(
        name + ", " + distances.length + " cities, 1,000,000 evaluations: above the optimum",
        String.format(
            Locale.ROOT,
            "%.1f%% (%.1f%% to %.1f%%)",
            Quality.median(gaps),
            gaps[0],
            gaps[seeds - 1]));
  }

  private static double length(double[] tour, double[][] distances) {
    double length = distances[(int) tour[tour.length - 1]][(int) tour[0]];
    for (int i = 1; i < tour.length; i++) {
      length += distances[(int) tour[i - 1]][(int) tour[i]];
    }
    return length;
  }

  /** TSPLIB's EUC_2D: lines that end in two coordinates, and distances rounded to whole numbers. */
  private static double[][] distances(Path file) throws IOException {
    List<double[]> cities =
        Files.readAllLines(file).stream()
            .map(line -> line.strip().split("\\s+"))
            .filter(words -> words.length >= 2 && words[0].matches("-?[\\d.]+"))
            .map(
                words ->
                    Arrays.stream(words)
                        .skip(words.length - 2)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
            .toList();
    return cities.stream()
        .map(
            a ->
                cities.stream()
                    .mapToDouble(b -> Math.floor(Math.hypot(a[0] - b[0], a[1] - b[1]) + 0.5))
                    .toArray())
        .toArray(double[][]::new);
  }
}
