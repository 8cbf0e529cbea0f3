package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.figure.Typography;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
import org.knowm.xchart.BoxChart;
import org.knowm.xchart.BubbleChart;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.DialChart;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.HorizontalBarChart;
import org.knowm.xchart.OHLCChart;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.RadarChart;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.internal.chartpart.Chart;
import org.knowm.xchart.internal.series.AxesChartSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.theme.XChartTheme;

/** Any of XChart's charts as a figure. */
public final class XChartFigures {
  private static final double MM_PER_PIXEL = 25.4 / 96;

  /** A figure, and the settings that it does not show. */
  public record Result(Figure figure, List<String> unshown) {}

  private XChartFigures() {}

  /** Reads the chart as it is now, and leaves it unchanged. */
  public static Result of(Chart<?, ?> chart) {
    Styler styler = chart.getStyler();
    StylerChanges changes = StylerChanges.sinceNew(styler);
    if (!(styler.getTheme() instanceof XChartTheme || styler.getTheme() instanceof Theme)) {
      changes.cannotShow("the theme, apart from its series' colours");
    }
    List<Integer> groups =
        chart.getSeriesCollection().stream()
            .filter(s -> s.isEnabled())
            .map(s -> s.getYAxisGroup())
            .distinct()
            .sorted()
            .toList();
    if (groups.size() > 1) {
      changes.cannotShow("several y axes in one plot (each has a panel of its own)");
    }
    List<Panel> panels = new ArrayList<>();
    for (int group : groups.isEmpty() ? List.of(0) : groups) {
      Panel panel = StylerAxes.withLegend(contents(chart, group, changes), styler, changes);
      if (chart instanceof AxesChart<?, ?> axes) {
        panel = StylerAxes.withAxes(panel, axes, group, changes);
        panel = panels.isEmpty() ? StylerAxes.withAnnotations(panel, axes, changes) : panel;
      }
      panels.add(panel);
    }
    changes.take("isChartTitleVisible");
    Figure figure =
        sized(Figure.stack(panels), chart)
            .titled(styler.isChartTitleVisible() ? StylerAxes.text(chart.getTitle()) : "")
            .set(StylerFonts.applied(Typography.STANDARD, styler, changes));
    return new Result(figure, changes.unshown());
  }

  /** XChart's builders give 800 by 600 pixels to a chart whose size nobody chose. */
  private static Figure sized(Figure figure, Chart<?, ?> chart) {
    if (chart.getWidth() == 800 && chart.getHeight() == 600) {
      return chart instanceof AxesChart ? figure : figure.sized(120, 90);
    }
    return figure.sized(
        Math.max(60, chart.getWidth() * MM_PER_PIXEL),
        Math.max(40, chart.getHeight() * MM_PER_PIXEL));
  }

  private static Panel contents(Chart<?, ?> chart, int group, StylerChanges changes) {
    SeriesLooks looks = new SeriesLooks(chart.getStyler(), changes);
    if (chart instanceof XYChart xy) {
      return new NumericCharts(changes, looks).xy(xy, group);
    } else if (chart instanceof BubbleChart bubbles) {
      return new NumericCharts(changes, looks).bubbles(bubbles, group);
    } else if (chart instanceof OHLCChart prices) {
      return new NumericCharts(changes, looks).prices(prices, group);
    } else if (chart instanceof CategoryChart bars) {
      return new CategoryCharts(changes, looks).upright(bars, group);
    } else if (chart instanceof HorizontalBarChart bars) {
      return new CategoryCharts(changes, looks).level(bars, group);
    } else if (chart instanceof BoxChart boxes) {
      return new CategoryCharts(changes, looks).boxes(boxes, group);
    } else if (chart instanceof HeatMapChart cells) {
      return new CategoryCharts(changes, looks).heatMap(cells);
    } else if (chart instanceof PieChart pie) {
      return new RoundCharts(changes, looks).pie(pie);
    } else if (chart instanceof DialChart dial) {
      return new RoundCharts(changes, looks).dial(dial);
    } else if (chart instanceof RadarChart radar) {
      return new RoundCharts(changes, looks).radar(radar);
    }
    throw new IllegalArgumentException(
        "A "
            + chart.getClass().getName()
            + " is none of XChart's ten kinds of chart, so its data cannot be read.");
  }

  /** Visits the enabled series of one y axis, each with its number among all the series. */
  static <S extends AxesChartSeries> void forEach(
      AxesChart<?, S> chart, int group, ObjIntConsumer<S> visit) {
    int index = 0;
    for (S series : chart.getSeriesCollection()) {
      if (series.isEnabled() && series.getYAxisGroup() == group) {
        visit.accept(series, index);
      }
      index++;
    }
  }
}
