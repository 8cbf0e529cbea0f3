package dev.evobook.benchmark.quality;

import dev.evobook.analysis.Analysis;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import tech.tablesaw.api.Table;

/** The error of the total effects that Analysis finds, on functions whose effects are known. */
public final class AnalysisQuality {
  private static final int SEEDS = 3;

  @SuppressWarnings("ArrayRecordComponent")
  private record Known(String name, ProblemBuilder problem, double[] totals) {}

  private AnalysisQuality() {}

  public static void main(String[] arguments) {
    Map<String, Function<Problem, SolutionBatch>> sources = new LinkedHashMap<>();
    sources.put("1,000 uniform", problem -> uniform(problem, 1000));
    sources.put("100 uniform", problem -> uniform(problem, 100));
    sources.put("DE, 1,000", problem -> run(DifferentialEvolution.on(problem), 1000));
    sources.put("CMA-ES, 1,000", problem -> run(CmaEs.on(problem), 1000));
    sources.forEach(
        (source, evaluations) -> {
          for (Known known : List.of(ishigami(), sobolG(), product())) {
            measure(known, source, evaluations);
          }
        });
  }

  private static void measure(
      Known known, String source, Function<Problem, SolutionBatch> evaluations) {
    double worst = 0;
    double width = 0;
    int covered = 0;
    int told = 0;
    for (int seed = 1; seed <= SEEDS; seed++) {
      Table effects = Analysis.of(evaluations.apply(known.problem.seed(seed).build())).effects();
      for (var row : effects) {
        double truth = known.totals[Integer.parseInt(row.getString("variable").substring(1))];
        worst = Math.max(worst, Math.abs(row.getDouble("total") - truth));
        width += row.getDouble("total_high") - row.getDouble("total_low");
        covered +=
            row.getDouble("total_low") <= truth && truth <= row.getDouble("total_high") ? 1 : 0;
        told++;
      }
    }
    Quality.report(
        known.name + ", " + source,
        told == 0
            ? "cannot tell in any run"
            : String.format(
                Locale.ROOT,
                "tells in %d of %d runs; worst error %.3f; %d of %d intervals hold the truth, mean width %.2f",
                told / known.totals.length,
                SEEDS,
                worst,
                covered,
                told,
                width / told));
  }

  private static SolutionBatch uniform(Problem problem, int count) {
    SolutionBatch batch = problem.generateBatch(count);
    problem.evaluate(batch);
    return batch;
  }

  private static SolutionBatch run(SearcherBuilder<?> builder, int budget) {
    Searcher searcher = builder.budget(budget).build();
    searcher.run();
    return searcher.evaluations();
  }

  private static Known ishigami() {
    Fitness function =
        Fitness.plain(
            x -> Math.sin(x[0]) * (1 + 0.1 * Math.pow(x[2], 4)) + 7 * Math.pow(Math.sin(x[1]), 2));
    return new Known(
        "Ishigami",
        Problem.minimize(function).solutionLength(3).bounds(-Math.PI, Math.PI),
        new double[] {0.5576, 0.4424, 0.2437});
  }

  private static Known sobolG() {
    double[] a = {0, 1, 4.5, 9, 99, 99, 99, 99};
    return factors(
        "Sobol's g, 8 variables",
        Arrays.stream(a).map(v -> 1 / (1 + v)).toArray(),
        x -> Math.abs(4 * x - 2) - 1);
  }

  private static Known product() {
    return factors(
        "A smooth product, 15 variables",
        IntStream.range(0, 15).mapToDouble(i -> Math.pow(0.7, i)).toArray(),
        x -> Math.sqrt(2 / 3.0) * Math.cos(Math.PI * x));
  }

  /** The product of 1 + weight × shape(x), for a shape of mean 0 and variance 1/3. */
  private static Known factors(String name, double[] weights, DoubleUnaryOperator shape) {
    Fitness function =
        Fitness.plain(
            x ->
                IntStream.range(0, x.length)
                    .mapToDouble(i -> 1 + weights[i] * shape.applyAsDouble(x[i]))
                    .reduce(1, (p, q) -> p * q));
    double square = Arrays.stream(weights).map(w -> 1 + w * w / 3).reduce(1, (p, q) -> p * q);
    double[] totals =
        Arrays.stream(weights).map(w -> w * w / (3 + w * w) * square / (square - 1)).toArray();
    return new Known(
        name, Problem.minimize(function).solutionLength(weights.length).bounds(0, 1), totals);
  }
}
