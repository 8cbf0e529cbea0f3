package dev.evobook.benchmark.quality;

import dev.evobook.function.TestFunctions;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.StopWhen;
import dev.evobook.search.distribution.Cem;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.DistributionBuilder;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.distribution.Xnes;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The searchers that adapt a Gaussian. Arguments choose among the parts cma, nes, cem, restarts and
 * designs; with none, all these run. The parts cma-100 and cma-1000 take minutes, and run only when
 * named.
 */
public final class DistributionQuality {
  private static final int SEEDS = Integer.getInteger("seeds", 31);
  private static final double TARGET = 1e-8;

  private DistributionQuality() {}

  private record Case(String name, int length, ToDoubleFunction<double[]> function) {}

  private static final Case SPHERE = new Case("sphere", 10, TestFunctions::sphere);
  private static final Case ELLIPSOID = new Case("ellipsoid", 10, TestFunctions::ellipsoid);

  public static void main(String[] arguments) {
    Map<String, Runnable> parts = new LinkedHashMap<>();
    parts.put("cma", DistributionQuality::cma);
    parts.put("nes", DistributionQuality::nes);
    parts.put("cem", DistributionQuality::cem);
    parts.put("restarts", DistributionQuality::restarts);
    parts.put("designs", DistributionQuality::designs);
    List<String> chosen = arguments.length > 0 ? List.of(arguments) : List.copyOf(parts.keySet());
    parts.put("cma-100", DistributionQuality::cmaAt100);
    parts.put("cma-1000", DistributionQuality::cmaAt1000);
    for (String part : chosen) {
      Checks.present("The part (one of " + parts.keySet() + ")", parts.get(part)).run();
    }
  }

  private static void cma() {
    smooth(10).forEach(task -> medianCost("CMA-ES", CmaEs::on, task, TARGET));
    medianCost("CMA-ES", CmaEs::on, mirroredEllipsoid(30), TARGET);
  }

  private static void cmaAt100() {
    smooth(100).forEach(task -> longCma(task, 15, TARGET));
  }

  private static void cmaAt1000() {
    longCma(new Case("sphere", 1_000, TestFunctions::sphere), 1, TARGET);
    longCma(new Case("Rosenbrock", 1_000, TestFunctions::rosenbrock), 3, 1e5);
  }

  private static List<Case> smooth(int length) {
    return List.of(
        new Case("sphere", length, TestFunctions::sphere),
        new Case("ellipsoid", length, TestFunctions::ellipsoid),
        mirroredEllipsoid(length),
        new Case("Rosenbrock", length, TestFunctions::rosenbrock));
  }

  private static void longCma(Case task, int seeds, double target) {
    medianCost("CMA-ES", CmaEs::on, task, target, seeds, 1_000_000);
  }

  private static void nes() {
    medianCost("SNES", Snes::on, SPHERE, TARGET);
    medianCost("SNES", Snes::on, ELLIPSOID, TARGET);
    medianCost("XNES", Xnes::on, SPHERE, TARGET);
    medianCost("XNES", Xnes::on, mirroredEllipsoid(10), TARGET);
  }

  private static void cem() {
    medianCost("CEM", Cem::on, SPHERE, 1e-3);
  }

  private static void restarts() {
    Case rastrigin = new Case("Rastrigin", 10, TestFunctions::rastrigin);
    for (String kind : List.of("IPOP", "BIPOP")) {
      double[] costs =
          Quality.overSeeds(
              15,
              seed ->
                  cost(
                      CmaEs.on(problem(rastrigin, seed)).restarts(kind).centerInit(3).stdevInit(2),
                      TARGET,
                      300_000));

      Quality.report(
          "CMA-ES with " + kind + ", Rastrigin 10, within 300,000 evaluations", successes(costs));
    }
  }

  private static void designs() {
    design("tension spring", Designs::tensionSpring, Designs.SPRING_OPTIMUM);
    design("pressure vessel", Designs::pressureVessel, Designs.VESSEL_OPTIMUM);
  }

  private static void design(String name, Supplier<ProblemBuilder> design, double optimum) {
    double[] costs =
        Quality.overSeeds(
            SEEDS,
            seed -> cost(CmaEs.on(design.get().seed(seed).build()), 1.001 * optimum, 50_000));
    Quality.report("CMA-ES, " + name + ", feasible and within 0.1%", successes(costs));
  }

  private static void medianCost(
      String searcher, Function<Problem, DistributionBuilder<?>> on, Case task, double target) {
    medianCost(searcher, on, task, target, SEEDS, 100_000);
  }

  private static void medianCost(
      String searcher,
      Function<Problem, DistributionBuilder<?>> on,
      Case task,
      double target,
      int seeds,
      int budget) {
    double[] costs =
        Quality.overSeeds(
            seeds,
            seed -> cost(on.apply(problem(task, seed)).centerInit(3).stdevInit(1), target, budget));
    Quality.report(
        String.format(Locale.ROOT, "%s, %s %d, to %.0e", searcher, task.name, task.length, target),
        successes(costs));
  }

  /** The evaluations that it takes to reach the target, or infinity if the budget is too small. */
  private static double cost(DistributionBuilder<?> options, double target, int budget) {
    Searcher searcher = options.snapshotBudget(0).build();
    searcher.runUntil(StopWhen.target(target).or(StopWhen.evaluations(budget)));
    double evaluations = searcher.status().number("evaluations");
    boolean reached = searcher.best().isFeasible() && searcher.best().eval() <= target;
    return reached && evaluations <= budget ? evaluations : Double.POSITIVE_INFINITY;
  }

  private static String successes(double[] costs) {
    return String.format(
        Locale.ROOT,
        "median %,.0f; %d of %d",
        Quality.median(costs),
        Arrays.stream(costs).filter(Double::isFinite).count(),
        costs.length);
  }

  private static Problem problem(Case task, int seed) {
    return Problem.minimize(Fitness.plain(task.function::applyAsDouble))
        .solutionLength(task.length)
        .seed(seed)
        .build();
  }

  /** The ellipsoid after a reflection in the plane normal to (1, 2, ..., n): not separable. */
  private static Case mirroredEllipsoid(int n) {
    double normSquared = n * (n + 1.0) * (2 * n + 1) / 6;
    return new Case(
        "mirrored ellipsoid",
        n,
        x -> {
          double along = IntStream.range(0, n).mapToDouble(i -> x[i] * (i + 1)).sum() / normSquared;
          return TestFunctions.ellipsoid(
              IntStream.range(0, n).mapToDouble(i -> x[i] - 2 * along * (i + 1)).toArray());
        });
  }
}
