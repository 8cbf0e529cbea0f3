package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.figure.XCharts;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Point2D;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;

/**
 * Has XChart paint lines, markers and areas. Its axes and legend are switched off: they draw text
 * as outlines, need the system's fonts, and know no axis that is logarithmic through zero.
 */
final class XChartPainter {
  /** XChart's markers come in whole sizes, so they are painted at this one and scaled. */
  private static final int MARKER_SIZE = 6;

  private XChartPainter() {}

  static void paint(Surface surface, List<Trace> traces) {
    // With axes from 0 to its size and no margins, XChart's coordinates are the page's.
    int size = 1000;
    XYChart chart = new XYChart(size, size, new Theme());
    showDataOnly(chart.getStyler(), size);
    for (Trace trace : traces) {
      if (trace.points().isEmpty()) {
        continue;
      }
      XYSeries series =
          XCharts.add(
              chart,
              Integer.toString(chart.getSeriesCollection().size()),
              trace.points().stream().mapToDouble(Point2D::getX).toArray(),
              trace.points().stream().mapToDouble(p -> size - p.getY()).toArray(),
              trace.style());
      if (trace.filled()) {
        series
            .setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea)
            .setFillColor(trace.style().color());
      }
      Marker marker = trace.style().marker();
      if (marker != null) {
        series.setMarker(scaled(marker, trace.style().markerSize() / MARKER_SIZE));
      }
    }
    SurfaceGraphics graphics = new SurfaceGraphics(surface);
    chart.paint(graphics, size, size);
    graphics.dispose();
  }

  private static void showDataOnly(XYStyler styler, double size) {
    Color clear = new Color(0, true);
    styler.setChartBackgroundColor(clear).setPlotBackgroundColor(clear).setPlotBorderVisible(false);
    styler.setChartTitleVisible(false).setLegendVisible(false).setChartPadding(0);
    styler.setAxisTitlesVisible(false).setAxisTicksVisible(false).setPlotGridLinesVisible(false);
    styler.setPlotTicksMarksVisible(false).setPlotMargin(0).setPlotContentSize(1);
    styler.setAxisTickPadding(0).setAxisTickMarkLength(0).setAxisTicksLineVisible(false);
    // With no room for a tick, XChart measures no label and so never asks for a font.
    styler
        .setXAxisTickMarkSpacingHint(Integer.MAX_VALUE)
        .setYAxisTickMarkSpacingHint(Integer.MAX_VALUE);
    styler.setXAxisMin(0.0).setXAxisMax(size).setYAxisMin(0.0).setYAxisMax(size);
  }

  private static Marker scaled(Marker marker, double factor) {
    return new Marker() {
      @Override
      public void paint(Graphics2D g, double x, double y, int ignored) {
        AffineTransform before = g.getTransform();
        g.translate(x, y);
        g.scale(factor, factor);
        marker.paint(g, 0, 0, MARKER_SIZE);
        g.setTransform(before);
      }
    };
  }
}
