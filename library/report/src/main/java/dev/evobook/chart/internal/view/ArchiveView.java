package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The grid of MAP-Elites, coloured by the fitness of each cell's elite. */
public final class ArchiveView {
  static final String EVALS = "archive_evals";

  private static final String IS_LOG = "feature_is_log";
  private static final String COVERAGE = "coverage_of_";

  private ArchiveView() {}

  public static Figure of(FrozenHistory run) {
    if (run.hasArray(EVALS)) {
      return of(run, run.vector(EVALS), run.shape(EVALS), run.vector("feature_bounds"));
    }
    if (run.isEmpty()) {
      return of(run, new double[] {Double.NaN}, new int[] {1, 1}, new double[] {0, 1, 0, 1});
    }
    throw new IllegalArgumentException(
        run.has("qd_score")
            ? "This archive is too large for the history's snapshots. Give the searcher a larger snapshotBudget."
            : "A heat map shows the archive of MapElites, and "
                + run.name()
                + " has none. Use Charts.convergence or Charts.landscape.");
  }

  /** One feature gives a curve; beyond two, each pair gets the best over the other features. */
  private static Figure of(FrozenHistory run, double[] evals, int[] shape, double[] bounds) {
    Goals goals = run.goals();
    if (shape.length == 1) {
      Field cells =
          new Field(new double[shape[0]][1], bounds[0], bounds[1], 0, 1, false)
              .spaced(isLog(feature(run, 0)), false);
      Series elites =
          Series.of(
              goals.label(0),
              IntStream.range(0, shape[0]).mapToDouble(cells::x).toArray(),
              evals,
              Style.points(0, shape[0]));
      return Figure.of(
          Panel.of(
              feature(run, 0).covering(bounds[0], bounds[1]),
              Axis.auto(elites.name()),
              List.of(elites)));
    }
    Axis colors = goals.colors();
    colors =
        colors.fixedTo(
            shape.length == 2
                ? null
                : Scale.ofColors(colors.with(Axis.Trait.TIGHT), Arrays.stream(evals)));
    List<Panel> panels = new ArrayList<>();
    for (int y = 1; y < shape.length; y++) {
      for (int x = 0; x < y; x++) {
        Field field =
            new Field(
                    bestOfRest(goals, evals, shape, x, y),
                    bounds[2 * x],
                    bounds[2 * x + 1],
                    bounds[2 * y],
                    bounds[2 * y + 1],
                    false)
                .spaced(isLog(feature(run, x)), isLog(feature(run, y)));
        // Features over the same range are most likely lengths of one kind.
        boolean square =
            field.right() - field.left() == field.top() - field.bottom()
                && shape.length == 2
                && !field.logX()
                && !field.logY();
        panels.add(
            Panel.of(feature(run, x), feature(run, y), List.of())
                .withField(field)
                .withEqualAspect(square)
                .withColor(colors));
      }
    }
    return panels.size() == 1 ? Figure.of(panels.get(0)).sized(120, 96) : Figure.flow(panels);
  }

  /** The status names the features, in the grid's order, by its keys for their coverage. */
  private static Axis feature(FrozenHistory run, int index) {
    String name =
        run.keys().stream()
            .filter(key -> key.startsWith(COVERAGE) && !run.hookKeys().contains(key))
            .skip(index)
            .findFirst()
            .map(key -> key.substring(COVERAGE.length()))
            .orElse("Feature " + (index + 1));
    boolean log = run.hasArray(IS_LOG) && run.vector(IS_LOG)[index] > 0;
    return run.variables().stream()
        .limit(ParallelView.MAX_VARIABLES)
        .filter(variable -> variable.name().equals(name))
        .findFirst()
        .map(VariableAxes::of)
        .orElse(Axis.linear(name))
        .spaced(log ? Axis.Spacing.LOG : Axis.Spacing.LINEAR)
        .with(Axis.Trait.TIGHT);
  }

  private static boolean isLog(Axis axis) {
    return axis.spacing() == Axis.Spacing.LOG;
  }

  private static double[][] bestOfRest(Goals goals, double[] evals, int[] shape, int x, int y) {
    double[][] best = new double[shape[x]][shape[y]];
    Arrays.stream(best).forEach(row -> Arrays.fill(row, Double.NaN));
    int xStride = Arrays.stream(shape).skip(x + 1L).reduce(1, (a, b) -> a * b);
    int yStride = Arrays.stream(shape).skip(y + 1L).reduce(1, (a, b) -> a * b);
    for (int cell = 0; cell < evals.length; cell++) {
      int i = cell / xStride % shape[x];
      int j = cell / yStride % shape[y];
      if (Double.isNaN(best[i][j]) || goals.cost(0, evals[cell]) < goals.cost(0, best[i][j])) {
        best[i][j] = evals[cell];
      }
    }
    return best;
  }
}
