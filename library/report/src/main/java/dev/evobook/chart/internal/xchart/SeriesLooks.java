package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.figure.UserSeries;
import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.internal.series.MarkerSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.None;
import org.knowm.xchart.style.theme.XChartTheme;

/** The look of XChart's series: what the user set, and the figures' own theme for the rest. */
final class SeriesLooks {
  /** XChart marks every point of a line, which would bury a longer one than this. */
  private static final int MAX_MARKED_POINTS = 60;

  private final Styler styler;
  private final StylerChanges changes;
  private final boolean themed;

  SeriesLooks(Styler styler, StylerChanges changes) {
    this.styler = styler;
    this.changes = changes;
    themed = !(styler.getTheme() instanceof XChartTheme || styler.getTheme() instanceof Theme);
  }

  Color color(int index) {
    Color[] colors = styler.getSeriesColors();
    return changes.take("seriesColors") || themed
        ? colors[index % colors.length]
        : Theme.color(index);
  }

  Color fill(org.knowm.xchart.internal.series.Series series, int index) {
    Color color = color(index);
    // Surfaces have no dashes to tell them apart, so each round of the palette is paler.
    boolean repeated = index >= Theme.HUES && color.equals(Theme.color(index));
    return Objects.requireNonNullElse(
        series.getFillColor(),
        repeated
            ? Theme.ramp(List.of(Color.WHITE, color), 1.0 / (1 + Math.floorDiv(index, Theme.HUES)))
            : color);
  }

  /** How the series of that number looks if it says nothing itself. */
  Style usual(int index, int points, boolean marked) {
    BasicStroke[] lines = styler.getSeriesLines();
    Marker[] markers = styler.getSeriesMarkers();
    return new Style(
        color(index),
        changes.take("seriesLines")
            ? lines[index % lines.length]
            : Theme.stroke(index, Theme.LINE_WIDTH),
        changes.take("seriesMarkers")
            ? markers[index % markers.length]
            : marked && points <= MAX_MARKED_POINTS ? Theme.marker(index) : null,
        Style.points(index, points).markerSize());
  }

  /** A series of the figure again, after the styler's lists of looks may have changed. */
  Style restyled(Style old, int index) {
    Style usual = usual(index, 0, false);
    return new Style(
        changes.has("seriesColors") ? usual.color() : old.color(),
        changes.has("seriesLines") && old.stroke() != null ? usual.stroke() : old.stroke(),
        changes.has("seriesMarkers") ? usual.marker() : old.marker(),
        old.markerSize());
  }

  /** The usual look with what the series says itself. */
  Style of(MarkerSeries series, Style usual, int index, boolean scatter) {
    BasicStroke stroke = series.getLineStyle() == null ? usual.stroke() : series.getLineStyle();
    if (scatter || stroke == null || SeriesLines.NONE.getClass().isInstance(stroke)) {
      stroke = null;
    } else if (series.getLineWidth() > 0) {
      stroke =
          new BasicStroke(
              series.getLineWidth(),
              stroke.getEndCap(),
              BasicStroke.JOIN_ROUND,
              10,
              stroke.getDashArray(),
              0);
    }
    Marker marker = series.getMarker() == null ? usual.marker() : series.getMarker();
    marker = marker instanceof None ? null : marker;
    Color color =
        (stroke == null
                ? Stream.of(series.getMarkerColor(), series.getLineColor())
                : Stream.of(series.getLineColor(), series.getMarkerColor()))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(usual.color());
    return new Style(
        color,
        stroke,
        marker == null && stroke == null ? Theme.marker(index) : marker,
        changes.take("markerSize") ? styler.getMarkerSize() : usual.markerSize());
  }

  /** The series under the label and in the legend as XChart's is. */
  Series named(Series ours, org.knowm.xchart.internal.series.Series theirs) {
    if (theirs.getYAxisDecimalPattern() != null) {
      changes.cannotShow("setYAxisDecimalPattern of the series '" + theirs.getName() + "'");
    }
    Series labelled = ours.labelled(StylerAxes.text(theirs.getLabel()));
    return theirs.isShowInLegend() ? labelled : labelled.unlisted();
  }

  /** The series with XChart's error bars, which reach equally far up and down. */
  Series withErrors(Series series, double @Nullable [] errors) {
    if (errors == null) {
      return series;
    }
    changes.takeIf(!series.form().isSolid(), "isErrorBarsColorSeriesColor");
    return UserSeries.withErrors(series, Arrays.stream(errors).map(Math::abs).toArray());
  }

  /** A style has one colour, so error bars or markers of another are series of their own. */
  List<Series> byColor(Series line, MarkerSeries theirs) {
    if (!line.errorBars()
        || !(styler instanceof AxesChartStyler axes)
        || !changes.take("errorBarsColor")
        || axes.isErrorBarsColorSeriesColor()) {
      return withOwnMarkers(line, theirs);
    }
    Series errors =
        line.named(line.name() + " (errors)").styled(Style.fill(axes.getErrorBarsColor()));
    return Stream.concat(
            Stream.of(errors.unlisted()),
            withOwnMarkers(line.withBand(new double[0], new double[0]), theirs).stream())
        .toList();
  }

  private static List<Series> withOwnMarkers(Series line, MarkerSeries theirs) {
    Style style = line.style();
    Color color = theirs.getMarkerColor();
    if (style.stroke() == null
        || style.marker() == null
        || color == null
        || color.equals(style.color())) {
      return List.of(line);
    }
    return List.of(
        line.styled(Style.line(style.color(), style.stroke())),
        Series.of(
                line.name() + " (markers)",
                line.x(),
                line.y(),
                new Style(color, null, style.marker(), style.markerSize()))
            .unlisted());
  }

  /** The surface between a line and the values under it. */
  static Series area(Series line, double[] base, @Nullable Color fill) {
    int[] known =
        IntStream.range(0, base.length).filter(i -> Double.isFinite(line.y()[i])).toArray();
    boolean steps = line.form() == Series.Form.STEPS;
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (int k = 0; k < known.length; k++) {
      if (steps && k > 0) {
        x.add(line.x()[known[k]]);
        y.add(line.y()[known[k - 1]]);
      }
      x.add(line.x()[known[k]]);
      y.add(line.y()[known[k]]);
    }
    for (int k = known.length - 1; k >= 0; k--) {
      x.add(line.x()[known[k]]);
      y.add(base[known[k]]);
    }
    return polygon(line, x.build().toArray(), y.build().toArray(), fill);
  }

  static Series polygon(Series line, double[] x, double[] y, @Nullable Color fill) {
    Color color = fill != null ? fill : Theme.translucent(line.style().color(), 0.3);
    return Series.of(line.name() + " (area)", x, y, Style.fill(color))
        .as(Series.Form.AREA)
        .unlisted();
  }

  /** Where an area ends: at zero, or on a logarithmic axis at the least value. */
  double[] ground(double[] y) {
    boolean log = styler instanceof AxesChartStyler axes && axes.isYAxisLogarithmic();
    double[] ground = new double[y.length];
    Arrays.fill(ground, log ? Arrays.stream(y).filter(Double::isFinite).min().orElse(1) : 0);
    return ground;
  }
}
