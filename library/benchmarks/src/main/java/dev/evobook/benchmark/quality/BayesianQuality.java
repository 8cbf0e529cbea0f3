package dev.evobook.benchmark.quality;

import dev.evobook.function.Bbob;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.bayesian.Bayesian;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;

/**
 * Bayesian search on a noisy mixed problem ({@code noisy}), and its time to propose ({@code time}).
 */
public final class BayesianQuality {
  private static final int SEEDS = 31;
  private static final double NOISE = 2;
  private static final Map<String, Double> PEAK =
      Map.of("Pd", 92.0, "Ni", 80.0, "Cu", 70.0, "Fe", 55.0);
  private static final Map<String, Double> BEST_HEAT =
      Map.of("Pd", 95.0, "Ni", 120.0, "Cu", 70.0, "Fe", 110.0);

  private BayesianQuality() {}

  public static void main(String[] arguments) {
    List<String> parts = arguments.length == 0 ? List.of("noisy", "time") : List.of(arguments);
    if (parts.contains("noisy")) {
      noisy("Bayesian", Bayesian::on);
      noisy("Bayesian, batches of 4", problem -> Bayesian.on(problem).popsize(4));
      noisy("CMA-ES", CmaEs::on);
    }
    if (parts.contains("time")) {
      time();
    }
  }

  /** A made-up reaction. quality_peers.py has the same one. */
  private static double trueYield(Solution s) {
    String catalyst = s.choice("catalyst");
    double heat = (s.value("heat") - BEST_HEAT.getOrDefault(catalyst, 0.0)) / 45;
    double dose = Math.log10(s.value("dose") / 0.02) / 1.5;
    double hours = (s.integer("hours") - 8) / 9.0 + heat / 2;
    double acid = (s.value("pH") - 6.5) / 4;
    return PEAK.getOrDefault(catalyst, 0.0)
        * Math.exp(-heat * heat - dose * dose - hours * hours - acid * acid);
  }

  private static void noisy(String name, Function<Problem, SearcherBuilder<?>> on) {
    double[] lost =
        Quality.overSeeds(
            SEEDS,
            seed -> {
              Problem problem =
                  Problem.simulate(
                          s ->
                              Map.of(
                                  "yield", trueYield(s) + NOISE * Fitness.random().nextGaussian()))
                      .variables(
                          Variable.real("heat", 20, 160),
                          Variable.log("dose", 1e-4, 1),
                          Variable.integer("hours", 1, 24),
                          Variable.stepped("pH", 2, 12, 0.5),
                          Variable.choice("catalyst", "Ni", "Cu", "Pd", "Fe"))
                      .maximize("yield")
                      .noisy()
                      .seed(seed)
                      .build();
              Searcher searcher = on.apply(problem).budget(60).build();
              searcher.run();
              return 92 - trueYield(searcher.best());
            });
    Quality.report(
        name + ", noisy mixed reaction, 60 evaluations: true yield lost",
        String.format(
            Locale.ROOT,
            "median %.1f, quartiles %.1f and %.1f",
            Quality.median(lost),
            lost[SEEDS / 4],
            lost[SEEDS - 1 - SEEDS / 4]));
  }

  /** Six proposals in a row, of which the first pays for the JIT. */
  private static void time() {
    for (int function : new int[] {8, 15, 21}) {
      Problem problem = Bbob.problem(function, 10, 1);
      SolutionBatch known = problem.generateBatch(300);
      problem.evaluate(known);
      Searcher searcher = Bayesian.on(problem).startFrom(known).seed(1).build();
      double[] seconds =
          Quality.overSeeds(
              6,
              unused -> {
                long start = System.nanoTime();
                searcher.step();
                return (System.nanoTime() - start) / 1e9;
              });
      Quality.report(
          "Bayesian, a proposal after 300 evaluations of " + problem.name(),
          String.format(
              Locale.ROOT, "median %.2f s, slowest %.2f s", Quality.median(seconds), seconds[5]),
          "under 1 s",
          seconds[5] < 1);
    }
  }
}
