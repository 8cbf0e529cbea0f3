package dev.evobook.chart.internal.figure;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Turns a panel into XChart's own object. */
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
    styler.setPlotGridVerticalLinesVisible(!panel.x().is(Axis.Trait.NO_GRID));
    styler.setPlotGridHorizontalLinesVisible(!panel.y().is(Axis.Trait.NO_GRID));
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
                added.setLabel(series.label().isBlank() ? name : series.label());
                added.setXYSeriesRenderStyle(render(series));
              }
            });
    return chart;
  }

  /** The nearest that XChart has to the form of a series. */
  public static XYSeriesRenderStyle render(Series series) {
    return series.form() == Series.Form.STEPS
        ? XYSeriesRenderStyle.Step
        : series.style().stroke() == null ? XYSeriesRenderStyle.Scatter : XYSeriesRenderStyle.Line;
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

  /** The series under the names that they have in XChart, where no two may be equal. */
  public static Map<String, Series> byUniqueName(Panel panel) {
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

  /** XChart's logarithmic axis takes positive values only. */
  private static boolean isPlainLog(Axis axis, Supplier<DoubleStream> values) {
    return Scale.of(axis, values.get()).log()
        && values.get().noneMatch(v -> v <= 0)
        && !(axis.min() <= 0);
  }

  /** XChart takes NaN for a gap, and no infinity. */
  public static double[] finite(double[] values) {
    return Arrays.stream(values).map(v -> Double.isFinite(v) ? v : Double.NaN).toArray();
  }

  private static @Nullable Double limit(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
