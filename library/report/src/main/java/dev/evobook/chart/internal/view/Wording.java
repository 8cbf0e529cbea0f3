package dev.evobook.chart.internal.view;

import static java.util.Map.entry;

import java.util.Map;

/** The words for the searchers' own status keys, which are the same in every chart. */
public final class Wording {
  private static final String COVERAGE_OF = "coverage_of_";

  private static final Map<String, String> WORDS =
      Map.ofEntries(
          entry("best_eval", "best so far"),
          entry("mean_eval", "population mean"),
          entry("median_eval", "population median"),
          entry("pop_best_eval", "population best"),
          entry("worst_eval", "worst so far"),
          entry("axis_ratio", "Axis ratio"),
          entry("best_violation", "Violation of the best"),
          entry("coverage", "Coverage"),
          entry("crossover_rate", "Crossover rate"),
          entry("evaluations", "Evaluations"),
          entry("failures", "Failures"),
          entry("feasible_share", "Feasible share"),
          entry("front_size", "Size of the front"),
          entry("gradient_norm", "Gradient norm"),
          entry("hypervolume", "Hypervolume"),
          entry("igd", "IGD"),
          entry("iter", "Step"),
          entry("qd_baseline", "QD baseline"),
          entry("qd_score", "QD score"),
          entry("restarts", "Restarts"),
          entry("scale_factor", "Scale factor"),
          entry("step_size", "Step size σ"),
          entry("stuck_threads", "Stuck threads"));

  private Wording() {}

  /** A key that no searcher gives stays as it is. */
  public static String of(String key) {
    return key.startsWith(COVERAGE_OF)
        ? "Coverage of " + key.substring(COVERAGE_OF.length())
        : WORDS.getOrDefault(key.replaceFirst("^obj\\d+_(?=.*_eval$)", ""), key);
  }

  /** What a user's hook gave keeps the user's name. */
  static String of(FrozenHistory run, String key) {
    return run.hookKeys().contains(key) ? key : of(key);
  }
}
