package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.status.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The inner workings of a search over its course. */
public final class DiagnosticViews {
  /** More lines than this would be a smear. */
  private static final int MAX_LINES = 30;

  private static final int MAX_NAMED_LINES = 4;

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
    panels.add(Panel.of(x, Axis.linear("Center"), components(run, "center", false, reading)));
    // Without the step size that they all share, the lengths show the shape that was learnt.
    boolean scaled = run.has("axis_ratio");
    String unit = scaled ? " / σ" : "";
    if (scaled) {
      Series stepSize = ConvergenceView.series(run, "step_size", reading).named("Step size σ");
      panels.add(logPanel(x, stepSize.name(), List.of(stepSize)));
    }
    panels.add(logPanel(x, "Deviations" + unit, components(run, "stdev", scaled, reading)));
    if (scaled) {
      Series ratio = ConvergenceView.series(run, "axis_ratio", reading).named("Axis ratio");
      panels.add(logPanel(x, ratio.name(), List.of(ratio)));
    }
    if (run.hasArray("axis_lengths")) {
      panels.add(
          logPanel(x, "Axis lengths" + unit, components(run, "axis_lengths", scaled, reading)));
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

  /** One line for each element of an array, or for an even choice of them. */
  private static List<Series> components(
      FrozenHistory run, String key, boolean scaled, Reading reading) {
    List<Snapshot> snapshots = run.snapshots().stream().filter(s -> s.has(key)).toList();
    List<double[]> rows = snapshots.stream().map(s -> s.vector(key)).toList();
    double[] x = run.at(run.x(reading), snapshots);
    double[] stepSizes = run.at(run.column("step_size"), snapshots);
    int length = rows.stream().mapToInt(row -> row.length).min().orElse(0);
    boolean variables = !key.equals("axis_lengths");
    int count = Math.min(length, MAX_LINES);
    List<Series> lines = new ArrayList<>();
    for (int line = 0; line < count; line++) {
      int i = count == length ? line : (int) (line * (length - 1L) / (count - 1));
      double[] y =
          IntStream.range(0, x.length)
              .mapToDouble(k -> rows.get(k)[i] / (scaled ? stepSizes[k] : 1))
              .toArray();
      Series series =
          Series.of(variables ? run.variables().get(i) : "axis " + (i + 1), x, y, Style.line(line));
      Style graded =
          Style.line(Theme.vivid(0.85 * line / Math.max(1, count - 1)), Theme.solid(0.8f));
      series = variables && length <= MAX_NAMED_LINES ? series : series.styled(graded);
      // The first and the last of graded lines are the key to them all.
      boolean listed = variables && (length <= MAX_NAMED_LINES || line == 0 || line == count - 1);
      lines.add(listed ? series : series.unlisted());
    }
    return lines;
  }
}
