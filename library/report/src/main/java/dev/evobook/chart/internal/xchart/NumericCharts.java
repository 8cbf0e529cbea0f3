package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.BubbleChart;
import org.knowm.xchart.BubbleSeries;
import org.knowm.xchart.OHLCChart;
import org.knowm.xchart.OHLCSeries;
import org.knowm.xchart.OHLCSeries.OHLCSeriesRenderStyle;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.internal.series.AxesChartSeries;
import org.knowm.xchart.internal.series.Series.DataType;

/** XChart's charts over a number or a date: lines, areas, points, bubbles and prices. */
final class NumericCharts {
  /** The width in points of a chart whose bubbles have as many points as XChart's have pixels. */
  private static final double BUBBLE_PAGE = 320;

  private final StylerChanges changes;
  private final SeriesLooks looks;

  NumericCharts(StylerChanges changes, SeriesLooks looks) {
    this.changes = changes;
    this.looks = looks;
  }

  /** A series that was made in XChart. */
  List<Series> fresh(XYChart chart, XYSeries series, int index, boolean marked) {
    double[] x = series.getXData().clone();
    Series plain =
        Series.of(
            series.getName(), x, series.getYData().clone(), looks.usual(index, x.length, marked));
    return styled(plain, series, render(chart, series), index);
  }

  XYSeriesRenderStyle render(XYChart chart, XYSeries series) {
    changes.take("xySeriesRenderStyle");
    return series.getXYSeriesRenderStyle().orElse(chart.getStyler().getDefaultSeriesRenderStyle());
  }

  /** The series as XChart's says it is to be drawn, with its area and markers if it has them. */
  List<Series> styled(Series plain, XYSeries series, XYSeriesRenderStyle render, int index) {
    if (series.isSmooth()) {
      changes.cannotShow("setSmooth of the series '" + series.getName() + "'");
    }
    boolean steps = render == XYSeriesRenderStyle.Step || render == XYSeriesRenderStyle.StepArea;
    Series line =
        looks
            .named(plain, series)
            .as(steps ? Series.Form.STEPS : Series.Form.PLAIN)
            .styled(looks.of(series, plain.style(), index, render == XYSeriesRenderStyle.Scatter));
    List<Series> parts = new ArrayList<>();
    switch (render) {
      case Area, StepArea ->
          parts.add(SeriesLooks.area(line, looks.ground(line.y()), series.getFillColor()));
      case PolygonArea ->
          parts.add(SeriesLooks.polygon(line, line.x(), line.y(), series.getFillColor()));
      default -> {}
    }
    parts.addAll(looks.byColor(looks.withErrors(line, series.getExtraValues()), series));
    return parts;
  }

  Panel xy(XYChart chart, int group) {
    return panel(chart, group, (series, index) -> fresh(chart, series, index, true));
  }

  Panel bubbles(BubbleChart chart, int group) {
    Panel panel =
        panel(
            chart,
            group,
            (series, index) -> bubbles(series, index, BUBBLE_PAGE / chart.getWidth()));
    return panel.withX(roomy(panel.x(), panel.xValues())).withY(roomy(panel.y(), panel.yValues()));
  }

  /**
   * A style has one size of marker, so each size is a series, under an empty one for the legend.
   */
  private List<Series> bubbles(BubbleSeries series, int index, double scale) {
    Color color =
        Objects.requireNonNullElse(
            series.getFillColor(), Theme.translucent(looks.color(index), 0.55));
    Series key = Series.of(series.getName(), new double[0], new double[0], Style.dots(color, 7));
    List<Series> parts = new ArrayList<>(List.of(looks.named(key, series)));
    double[] sizes = series.getExtraValues();
    IntStream.range(0, sizes.length)
        .filter(i -> sizes[i] > 0)
        .boxed()
        .collect(
            Collectors.groupingBy(
                i -> -Math.ceil(8 * scale * sizes[i]) / 8, TreeMap::new, Collectors.toList()))
        .forEach(
            (size, rows) ->
                parts.add(
                    key.at(
                            rows.stream().mapToDouble(i -> series.getXData()[i]).toArray(),
                            rows.stream().mapToDouble(i -> series.getYData()[i]).toArray())
                        .styled(Style.dots(color, -size))
                        .unlisted()));
    return parts;
  }

  private static Axis roomy(Axis axis, DoubleStream values) {
    var range = values.filter(Double::isFinite).summaryStatistics();
    double room = 0.12 * (range.getMax() - range.getMin());
    return axis.covering(range.getMin() - room, range.getMax() + room);
  }

  Panel prices(OHLCChart chart, int group) {
    changes.take("ohlcSeriesRenderStyle");
    return panel(
        chart,
        group,
        (series, index) ->
            prices(
                series,
                index,
                Objects.requireNonNullElse(
                    series.getOhlcSeriesRenderStyle(),
                    chart.getStyler().getDefaultSeriesRenderStyle())));
  }

  private List<Series> prices(OHLCSeries series, int index, OHLCSeriesRenderStyle render) {
    double[] x = series.getXData().clone();
    Style style = looks.of(series, looks.usual(index, x.length, false), index, false);
    if (series.getOpenData() == null || render == OHLCSeriesRenderStyle.Line) {
      double[] y = series.getOpenData() == null ? series.getYData() : series.getCloseData();
      return List.of(looks.named(Series.of(series.getName(), x, y.clone(), style), series));
    }
    double[] open = series.getOpenData().clone();
    double[] close = series.getCloseData().clone();
    double half = 0.3 * Series.pitch(x);
    DoubleStream.Builder along = DoubleStream.builder();
    DoubleStream.Builder up = DoubleStream.builder();
    for (int i = 0; i < x.length; i++) {
      double low = series.getLowData()[i];
      double high = series.getHighData()[i];
      double top = Math.max(open[i], close[i]);
      double bottom = Math.min(open[i], close[i]);
      boolean body = render == OHLCSeriesRenderStyle.Candle && bottom < top;
      double gap = Double.NaN;
      (body
              ? DoubleStream.of(x[i], x[i], gap, x[i], x[i], gap)
              : DoubleStream.of(x[i], x[i], gap, x[i] - half, x[i], gap, x[i], x[i] + half, gap))
          .forEach(along);
      (body
              ? DoubleStream.of(low, bottom, gap, top, high, gap)
              : DoubleStream.of(low, high, gap, open[i], open[i], gap, close[i], close[i], gap))
          .forEach(up);
    }
    Series wicks =
        Series.of(
            series.getName(),
            along.build().toArray(),
            up.build().toArray(),
            Style.line(style.color(), Theme.solid(0.7f)));
    List<Series> parts = new ArrayList<>(List.of(looks.named(wicks, series)));
    if (render == OHLCSeriesRenderStyle.Candle) {
      parts.add(
          bodies(
              wicks.name() + " (up)",
              x,
              open,
              close,
              Objects.requireNonNullElse(series.getUpColor(), Theme.color(2))));
      parts.add(
          bodies(
              wicks.name() + " (down)",
              x,
              close,
              open,
              Objects.requireNonNullElse(series.getDownColor(), Theme.color(1))));
    }
    return parts;
  }

  private static Series bodies(String name, double[] x, double[] low, double[] high, Color color) {
    double[] top =
        IntStream.range(0, x.length)
            .mapToDouble(i -> low[i] < high[i] ? high[i] : Double.NaN)
            .toArray();
    return Series.of(name, x, top, Style.fill(color)).withBand(low, top).as(Series.Form.SPANS);
  }

  private static <S extends AxesChartSeries> Panel panel(
      AxesChart<?, S> chart, int group, BiFunction<S, Integer, List<Series>> read) {
    List<Series> parts = new ArrayList<>();
    XChartFigures.forEach(chart, group, (series, index) -> parts.addAll(read.apply(series, index)));
    boolean dates =
        chart.getSeriesCollection().stream().anyMatch(s -> s.getxAxisDataType() == DataType.Date);
    Axis x = Axis.linear("");
    return Panel.of(
        dates
            ? x.numbered(new Axis.Numbering(null, chart.getStyler().getTimezone().toZoneId()))
            : x,
        Axis.linear(""),
        parts);
  }
}
