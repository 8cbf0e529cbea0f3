package dev.evobook.benchmark.quality;

import dev.evobook.function.TestFunctions;
import dev.evobook.indicator.Indicators;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.StopWhen;
import dev.evobook.search.population.Cosyne;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import dev.evobook.solution.Solution;
import java.util.Locale;

/** The population-based searchers with their defaults. */
public final class PopulationQuality {
  private static final int SEEDS = 15;

  private PopulationQuality() {}

  public static void main(String[] arguments) {
    zdt1();
    dtlz2();
    design(Designs.tensionSpring(), Designs.SPRING_OPTIMUM);
    design(Designs.pressureVessel(), Designs.VESSEL_OPTIMUM);
    cosyne();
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
