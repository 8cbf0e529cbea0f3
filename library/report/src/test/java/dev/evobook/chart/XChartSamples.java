package dev.evobook.chart;

import java.time.Instant;
import java.util.Arrays;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.stream.IntStream;
import org.knowm.xchart.AnnotationLine;
import org.knowm.xchart.BoxChartBuilder;
import org.knowm.xchart.BubbleChartBuilder;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.DialChartBuilder;
import org.knowm.xchart.HeatMapChartBuilder;
import org.knowm.xchart.Histogram;
import org.knowm.xchart.HorizontalBarChartBuilder;
import org.knowm.xchart.OHLCChartBuilder;
import org.knowm.xchart.PieChartBuilder;
import org.knowm.xchart.RadarChartBuilder;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.internal.chartpart.Chart;

/** One chart of each of XChart's kinds, titled with its name, and some in a second style. */
final class XChartSamples {
  private static final List<String> METALS = List.of("steel", "aluminium", "titanium alloy");

  private XChartSamples() {}

  static Map<String, Chart<?, ?>> all() {
    Map<String, Chart<?, ?>> charts = new LinkedHashMap<>();
    double[] x = {1, 2, 3, 4, 5};

    var xy = new XYChartBuilder().xAxisTitle("load (kN)").yAxisTitle("deflection (mm)").build();
    xy.addSeries("measured", x, new double[] {2, 3, 5, 8, 9}, new double[] {1, 1, 1, 2, 1});
    xy.addSeries("allowed", x, x).setXYSeriesRenderStyle(XYSeriesRenderStyle.Area);
    xy.addAnnotation(new AnnotationLine(7, false, false));
    charts.put("xy", xy);

    var dates = new XYChartBuilder().build();
    dates.getStyler().setTimezone(TimeZone.getTimeZone("UTC"));
    dates.addSeries(
        "yield",
        IntStream.range(0, 5)
            .mapToObj(i -> Date.from(Instant.ofEpochSecond(1_700_006_400L + 86_400L * 7 * i)))
            .toList(),
        List.of(3, 4, 6, 5, 7));
    charts.put("dates", dates);

    var bars = new CategoryChartBuilder().yAxisTitle("mass (kg)").build();
    bars.addSeries("frame", METALS, List.of(24.1, 15.3, 18), List.of(2, 1, 1));
    bars.addSeries("fork", METALS, List.of(8, 5, 6));
    bars.getStyler().setLabelsVisible(true);
    charts.put("bars", bars);

    var stack = new CategoryChartBuilder().build();
    stack.addSeries("frame", METALS, List.of(24, 15, 18));
    stack.addSeries("fork", METALS, List.of(8, 5, 6));
    stack.getStyler().setStacked(true).setShowStackSum(true);
    charts.put("stack", stack);

    var counts =
        new Histogram(
            IntStream.range(0, 500).mapToObj(i -> Math.sin(i) + Math.sin(2.3 * i)).toList(), 20);
    var bins = new CategoryChartBuilder().build();
    bins.addSeries("count", counts.getxAxisData(), counts.getyAxisData());
    charts.put("bins", bins);

    var level = new HorizontalBarChartBuilder().xAxisTitle("mass (kg)").build();
    level.addSeries("frame", List.of(24.1, 15.3, 18), METALS);
    level.getStyler().setLabelsVisible(true);
    charts.put("level", level);

    var boxes = new BoxChartBuilder().build();
    METALS.forEach(
        metal -> boxes.addSeries(metal, Tools.values(15, i -> metal.length() + Math.tan(i) / 9)));
    charts.put("boxes", boxes);

    var cells = new HeatMapChartBuilder().build();
    cells.addSeries(
        "hours", new int[] {10, 20, 30}, new int[] {1, 2}, new int[][] {{1, 2}, {3, 4}, {5, 9}});
    charts.put("cells", cells);

    var bubbles = new BubbleChartBuilder().build();
    bubbles.addSeries(
        "designs", x, new double[] {2, 4, 3, 1, 5}, new double[] {10, 30, 50, 20, 60});
    charts.put("bubbles", bubbles);

    var prices = new OHLCChartBuilder().build();
    double[] open = {3, 4, 6, 5, 5};
    prices.addSeries(
        "price",
        x,
        open,
        Arrays.stream(open).map(v -> v + 3).toArray(),
        Arrays.stream(open).map(v -> v - 2).toArray(),
        new double[] {4, 6, 5, 5, 4});
    charts.put("prices", prices);

    var pie = new PieChartBuilder().build();
    pie.addSeries("steel", 50);
    pie.addSeries("aluminium", 30);
    pie.addSeries("titanium alloy", 18);
    pie.addSeries("glue", 2);
    charts.put("pie", pie);

    var dial = new DialChartBuilder().build();
    dial.addSeries("load", 0.7, "70%");
    charts.put("dial", dial);

    var radar = new RadarChartBuilder().build();
    radar.setRadiiLabels(new String[] {"mass", "cost", "stiffness", "life", "finish"});
    radar.addSeries("steel", new double[] {0.9, 0.3, 0.8, 0.7, 0.4});
    radar.addSeries("aluminium", new double[] {0.4, 0.6, 0.5, 0.4, 0.9});
    charts.put("radar", radar);

    charts.forEach((name, chart) -> chart.setTitle(name));
    return charts;
  }
}
