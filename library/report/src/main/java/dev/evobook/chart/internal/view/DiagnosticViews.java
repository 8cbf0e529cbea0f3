package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import java.util.ArrayList;
import java.util.List;

/** The inner workings of a search over its course. */
public final class DiagnosticViews {
  private DiagnosticViews() {}

  /** Fitness, step size and axis ratio, center, axis lengths and deviations. */
  public static Figure cma(FrozenHistory run, Reading reading) {
    if (!run.isEmpty() && run.latest().filter(s -> s.has("center") && s.has("stdev")).isEmpty()) {
      throw new IllegalArgumentException(
          "The diagnostic panels show a search distribution, and "
              + run.name()
              + " has none. Use them with CmaEs, Xnes, Snes, Pgpe or Cem, or use Charts.convergence.");
    }
    Axis x = ConvergenceView.xAxis(List.of(run), reading);
    List<Panel> panels =
        new ArrayList<>(
            ConvergenceView.inPlainWords(
                ConvergenceView.panels(run, List.of("best_eval", "median_eval"), reading)));
    VariableLines lines = new VariableLines(run, reading);
    panels.add(lines.centers(x));
    // Without the step size that they all share, the lengths show the shape that was learnt.
    boolean scaled = run.has("axis_ratio");
    if (scaled) {
      Series stepSize = ConvergenceView.series(run, "step_size", reading).named("Step size σ");
      panels.add(logPanel(x, stepSize.name(), List.of(stepSize)));
    }
    panels.add(lines.deviations(x, scaled));
    if (scaled) {
      Series ratio = ConvergenceView.series(run, "axis_ratio", reading).named("Axis ratio");
      panels.add(logPanel(x, ratio.name(), List.of(ratio)));
    }
    if (run.hasArray("axis_lengths")) {
      panels.add(
          logPanel(x, scaled ? "Axis lengths / σ" : "Axis lengths", lines.axisLengths(scaled)));
    }
    return Figure.stack(panels, panels.size() % 2 == 0 ? 2 : 1);
  }

  private static Panel logPanel(Axis x, String label, List<Series> series) {
    return Panel.of(x, Axis.auto(label).spaced(Axis.Spacing.LOG), series);
  }

  /** The share of feasible solutions, and the violation of the best one. */
  public static Figure feasibility(FrozenHistory run, Reading reading) {
    if (!run.isEmpty() && !run.has("feasible_share")) {
      throw new IllegalArgumentException(
          "This search's problem has no constraints, so every solution is feasible."
              + " Declare them with constraint(...) on the problem's builder.");
    }
    Axis x = ConvergenceView.xAxis(List.of(run), reading);
    Series share = ConvergenceView.series(run, "feasible_share", reading).named("Feasible share");
    Series violation =
        ConvergenceView.series(run, "best_violation", reading).named("Violation of the best");
    return Figure.stack(
        List.of(
            Panel.of(x, Axis.linear(share.name()).covering(0, 1), List.of(share)),
            Panel.of(x, Axis.auto(violation.name()), List.of(violation))));
  }
}
