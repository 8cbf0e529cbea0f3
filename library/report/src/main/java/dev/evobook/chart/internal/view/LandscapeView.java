package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import dev.evobook.status.Snapshot;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A search of two variables, drawn over the contours of its fitness. */
public final class LandscapeView {
  private static final int EARLIER_ELLIPSES = 3;
  private static final int ELLIPSE_POINTS = 72;

  /** Two deviations from the center enclose 86% of a Gaussian in the plane. */
  private static final double DEVIATIONS = 2;

  private LandscapeView() {}

  public static Figure of(FrozenHistory run, Field terrain) {
    int[] plane = Terrain.plane(run.variables());
    Variable x = run.variables().get(plane[0]);
    Variable y = run.variables().get(plane[1]);
    List<Snapshot> snapshots = run.snapshots();
    List<Series> series = new ArrayList<>();
    List<Snapshot> spread =
        snapshots.stream().filter(s -> s.has("center") && s.has("stdev")).toList();
    if (!spread.isEmpty()) {
      // A search shrinks fastest at its start, so the earlier ellipses are spaced geometrically.
      IntStream.range(0, EARLIER_ELLIPSES)
          .map(i -> (int) Math.round(Math.pow(spread.size(), i / (double) EARLIER_ELLIPSES)) - 1)
          .distinct()
          .filter(i -> i < spread.size() - 1)
          .mapToObj(spread::get)
          .map(s -> ellipse(s, run, 0.7, 0.7f).named("ellipse at step " + s.step()).unlisted())
          .forEach(series::add);
      series.add(ellipse(spread.get(spread.size() - 1), run, 1, Theme.LINE_WIDTH));
    }
    double[][] centers =
        snapshots.stream()
            .filter(s -> s.has("center"))
            .map(s -> s.vector("center"))
            .toArray(double[][]::new);
    if (centers.length > 0) {
      series.add(
          series(
              "center",
              centers,
              plane,
              new Style(Surface.INK, Theme.solid(0.9f), SeriesMarkers.CIRCLE, 1.8)));
    }
    Population population = Population.of(run);
    series.add(
        series(
            "population",
            population.values(),
            plane,
            Style.dots(Theme.color(1), Style.points(0, population.evals().length).markerSize())));
    Panel panel =
        Panel.of(
                VariableAxes.of(x).limited(terrain.left(), terrain.right()),
                VariableAxes.of(y).limited(terrain.bottom(), terrain.top()),
                series)
            .withEqualAspect(
                VariableAxes.areCommensurate(x, y)
                    && terrain.right() - terrain.left() == terrain.top() - terrain.bottom());
    return Figure.of(panel.withField(terrain).withColor(colors(run.goals(), terrain)))
        .sized(120, 101);
  }

  /** A node that happens to hit an optimum or a pole must not stretch the colours over decades. */
  private static Axis colors(Goals goals, Field terrain) {
    double[] sorted =
        Arrays.stream(terrain.values())
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    int trimmed = sorted.length / 500;
    double[] usual = Arrays.copyOfRange(sorted, trimmed, sorted.length - trimmed);
    if (usual.length == 0 || usual[0] == usual[usual.length - 1]) {
      return goals.colors();
    }
    double low = usual[0];
    double high = usual[usual.length - 1];
    // Basins are a small part of the ground, so they earn a logarithm sooner than a curve would.
    double middle = Math.abs(usual[usual.length / 2]);
    boolean basins =
        (low > 0 && low < high / 100 && middle < high / 4)
            || (high < 0 && high > low / 100 && middle < -low / 4);
    return goals.colors().spaced(basins ? Axis.Spacing.LOG : Axis.Spacing.AUTO).limited(low, high);
  }

  private static Series series(String name, double[][] points, int[] plane, Style style) {
    int[] all = IntStream.range(0, points.length).toArray();
    return Series.of(
        name,
        Population.column(points, all, plane[0]),
        Population.column(points, all, plane[1]),
        style);
  }

  /** The image of a circle under the covariance's Cholesky factor [[a, 0], [b, c]]. */
  private static Series ellipse(Snapshot snapshot, FrozenHistory run, double opacity, float width) {
    int[] plane = Terrain.plane(run.variables());
    double[] center = snapshot.vector("center");
    double a = snapshot.vector("stdev")[plane[0]];
    double c = snapshot.vector("stdev")[plane[1]];
    double b = 0;
    if (snapshot.has("covariance")) {
      double[] covariance = snapshot.vector("covariance");
      a = Math.sqrt(covariance[plane[0] * (center.length + 1)]);
      b = a > 0 ? covariance[plane[0] * center.length + plane[1]] / a : 0;
      c = Math.sqrt(Math.max(0, covariance[plane[1] * (center.length + 1)] - b * b));
    }
    double[][] points = new double[ELLIPSE_POINTS + 1][center.length];
    for (int i = 0; i < points.length; i++) {
      double cos = DEVIATIONS * StrictMath.cos(2 * Math.PI * i / ELLIPSE_POINTS);
      double sin = DEVIATIONS * StrictMath.sin(2 * Math.PI * i / ELLIPSE_POINTS);
      double[] offsets = {a * cos, b * cos + c * sin};
      for (int k = 0; k < 2; k++) {
        double middle = center[plane[k]];
        // A log variable is searched by ratios.
        points[i][plane[k]] =
            run.variables().get(plane[k]).kind() == Variable.Kind.LOG
                ? middle * StrictMath.exp(offsets[k] / middle)
                : middle + offsets[k];
      }
    }
    return series(
        "2σ ellipse",
        points,
        plane,
        Style.line(Theme.translucent(Theme.color(0), opacity), Theme.stroke(1, width)));
  }
}
