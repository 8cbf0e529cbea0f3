package dev.evobook.chart.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Turns a panel into XChart's own object, and takes a user's edits of that object back. */
public final class XCharts {
  private XCharts() {}

  /** The panel's series with their styles, labels and ranges. XChart refuses empty series. */
  public static XYChart of(Panel panel, int width, int height) {
    XYChart chart = new XYChart(width, height, new Theme());
    chart.setTitle(panel.title());
    chart.setXAxisTitle(panel.x().label());
    chart.setYAxisTitle(panel.y().label());
    XYStyler styler = chart.getStyler();
    styler.setLegendVisible(panel.legend() != Panel.Legend.NONE);
    styler.setXAxisLogarithmic(isPlainLog(panel.x(), panel::xValues));
    styler.setYAxisLogarithmic(isPlainLog(panel.y(), panel::yValues));
    styler.setXAxisMin(limit(panel.x().min())).setXAxisMax(limit(panel.x().max()));
    styler.setYAxisMin(limit(panel.y().min())).setYAxisMax(limit(panel.y().max()));
    byUniqueName(panel)
        .forEach(
            (name, series) -> {
              if (series.x().length > 0) {
                XYSeries added =
                    add(chart, name, series.x().clone(), finite(series.y()), series.style());
                added.setShowInLegend(series.listed());
                if (series.form() == Series.Form.STEPS) {
                  added.setXYSeriesRenderStyle(XYSeriesRenderStyle.Step);
                }
              }
            });
    return chart;
  }

  /** Adds a series in one of our styles. */
  public static XYSeries add(XYChart chart, String name, double[] x, double[] y, Style style) {
    XYSeries series = chart.addSeries(name, x, y);
    series.setXYSeriesRenderStyle(
        style.stroke() == null ? XYSeriesRenderStyle.Scatter : XYSeriesRenderStyle.Line);
    series.setLineStyle(Objects.requireNonNullElse(style.stroke(), SeriesLines.NONE));
    series.setMarker(Objects.requireNonNullElse(style.marker(), SeriesMarkers.NONE));
    series.setLineColor(style.color());
    series.setMarkerColor(style.color());
    return series;
  }

  /** The panel after an edit of its XChart object. What the edit left alone stays as it was. */
  public static Panel edited(Panel panel, Consumer<XYChart> edit) {
    XYChart chart = of(panel, 600, 400);
    XYStyler styler = chart.getStyler();
    boolean logX = styler.isXAxisLogarithmic();
    boolean logY = styler.isYAxisLogarithmic();
    int markerSize = styler.getMarkerSize();
    edit.accept(chart);
    Map<String, Series> before = byUniqueName(panel);
    List<Series> after = new ArrayList<>();
    for (XYSeries edited : chart.getSeriesCollection()) {
      Series old =
          before.getOrDefault(
              edited.getName(),
              Series.of(edited.getName(), new double[0], new double[0], Style.line(after.size())));
      double size =
          styler.getMarkerSize() == markerSize ? old.style().markerSize() : styler.getMarkerSize();
      if (edited.isEnabled()) {
        after.add(read(edited, old, size));
      }
    }
    Panel.Legend shown = panel.legend() == Panel.Legend.NONE ? Panel.Legend.AUTO : panel.legend();
    return panel
        .titled(chart.getTitle())
        .withSeries(after)
        .withLegend(styler.isLegendVisible() ? shown : Panel.Legend.NONE)
        .withX(
            respaced(panel.x(), logX, styler.isXAxisLogarithmic())
                .labelled(chart.getXAxisTitle())
                .limited(open(styler.getXAxisMin()), open(styler.getXAxisMax())))
        .withY(
            respaced(panel.y(), logY, styler.isYAxisLogarithmic())
                .labelled(chart.getYAxisTitle())
                .limited(open(styler.getYAxisMin()), open(styler.getYAxisMax())));
  }

  private static Series read(XYSeries edited, Series old, double markerSize) {
    XYSeriesRenderStyle render = edited.getXYSeriesRenderStyle().orElse(XYSeriesRenderStyle.Line);
    Series series =
        old.styled(style(edited, old.style(), render == XYSeriesRenderStyle.Scatter, markerSize));
    if (!Arrays.equals(edited.getXData(), old.x())
        || !Arrays.equals(edited.getYData(), finite(old.y()))) {
      series =
          series
              .at(edited.getXData().clone(), edited.getYData().clone())
              .withBand(new double[0], new double[0]);
    }
    if (old.form() != Series.Form.BOX) {
      series =
          series.as(render == XYSeriesRenderStyle.Step ? Series.Form.STEPS : Series.Form.PLAIN);
    }
    series = edited.getLabel().equals(edited.getName()) ? series : series.named(edited.getLabel());
    return edited.isShowInLegend() ? series : series.unlisted();
  }

  private static Style style(XYSeries edited, Style old, boolean scatter, double markerSize) {
    BasicStroke stroke = edited.getLineStyle() == null ? old.stroke() : edited.getLineStyle();
    if (scatter || stroke == null || SeriesLines.NONE.getClass().isInstance(stroke)) {
      stroke = null;
    } else if (edited.getLineWidth() > 0) {
      stroke =
          new BasicStroke(
              edited.getLineWidth(),
              stroke.getEndCap(),
              BasicStroke.JOIN_ROUND,
              10,
              stroke.getDashArray(),
              0);
    }
    Marker marker = SeriesMarkers.NONE.equals(edited.getMarker()) ? null : edited.getMarker();
    Color color =
        Stream.of(edited.getLineColor(), edited.getMarkerColor())
            .filter(c -> c != null && !c.equals(old.color()))
            .findFirst()
            .orElse(old.color());
    return new Style(
        color,
        stroke,
        marker == null && stroke == null ? SeriesMarkers.CIRCLE : marker,
        markerSize);
  }

  private static Map<String, Series> byUniqueName(Panel panel) {
    Map<String, Series> named = new LinkedHashMap<>();
    for (Series series : panel.series()) {
      String name = series.name().isBlank() ? "series" : series.name();
      while (named.containsKey(name)) {
        name += "'";
      }
      named.put(name, series);
    }
    return named;
  }

  private static Axis respaced(Axis axis, boolean wasLog, boolean isLog) {
    return wasLog == isLog ? axis : axis.spaced(isLog ? Axis.Spacing.LOG : Axis.Spacing.LINEAR);
  }

  /** XChart's logarithmic axis takes positive values only. */
  private static boolean isPlainLog(Axis axis, Supplier<DoubleStream> values) {
    return Scale.of(axis, values.get()).log()
        && values.get().noneMatch(v -> v <= 0)
        && !(axis.min() <= 0);
  }

  private static double[] finite(double[] values) {
    return Arrays.stream(values).map(v -> Double.isFinite(v) ? v : Double.NaN).toArray();
  }

  private static @Nullable Double limit(double value) {
    return Double.isNaN(value) ? null : value;
  }

  private static double open(@Nullable Double limit) {
    return limit == null ? Double.NaN : limit;
  }
}
