package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.awt.geom.Point2D;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Turns bars, bins and polygons into areas on the page. */
final class BarTracer {

  private final List<Series> abreast;
  private final Plot plot;
  private final List<Trace> areas;
  private final List<Trace> marks;
  private final double pitch;
  private final boolean overlapping;
  private int drawn;

  BarTracer(List<Series> all, Plot plot, List<Trace> areas, List<Trace> marks) {
    this.plot = plot;
    this.areas = areas;
    this.marks = marks;
    abreast = all.stream().filter(Series::standsAside).toList();
    pitch =
        Series.pitch(
            all.stream()
                .filter(s -> s.standsAside() || s.form() == Series.Form.SPANS)
                .flatMapToDouble(s -> Arrays.stream(places(s)))
                .toArray());
    overlapping = all.stream().filter(s -> s.form() == Series.Form.BINS).count() > 1;
  }

  private static double[] places(Series series) {
    return series.form() == Series.Form.LEVEL_BARS ? series.y() : series.x();
  }

  void add(Series series) {
    switch (series.form()) {
      case AREA -> addPolygon(series);
      case BINS -> addBars(series, 0, Series.pitch(series.x()));
      case SPANS -> addBars(series, 0, Series.FILL * pitch);
      default -> {
        double width = Series.FILL * pitch / abreast.size();
        addBars(series, pitch * Series.shift(drawn++, abreast.size()), width);
      }
    }
  }

  private void addPolygon(Series series) {
    List<Point2D> corners =
        IntStream.range(0, series.x().length)
            .<Point2D>mapToObj(
                i -> new Point2D.Double(plot.x(series.x()[i]), plot.y(series.y()[i])))
            .filter(p -> !Double.isNaN(p.getX() + p.getY()))
            .toList();
    if (!corners.isEmpty()) {
      areas.add(Trace.area(corners, series.style().color()));
    }
  }

  private void addBars(Series series, double offset, double width) {
    boolean level = series.form() == Series.Form.LEVEL_BARS;
    boolean spans = series.form() == Series.Form.SPANS;
    boolean bins = series.form() == Series.Form.BINS;
    Color color = series.style().color();
    DoubleUnaryOperator place = level ? plot::y : plot::x;
    DoubleUnaryOperator reach =
        value ->
            level
                ? Math.max(plot.box().getMinX(), Math.min(plot.box().getMaxX(), plot.x(value)))
                : Math.max(plot.box().getMinY(), Math.min(plot.box().getMaxY(), plot.y(value)));
    for (int i = 0; i < series.x().length; i++) {
      double middle = places(series)[i] + offset;
      double from = place.applyAsDouble(middle - width / 2);
      double to = place.applyAsDouble(middle + width / 2);
      double seam = bins && !overlapping && to - from > 3 ? 0.25 : 0;
      double base = reach.applyAsDouble(spans ? series.low()[i] : 0);
      double end =
          reach.applyAsDouble((spans ? series.high() : level ? series.x() : series.y())[i]);
      if (!Double.isNaN(from + base + end) && base != end) {
        areas.add(
            Trace.area(
                level
                    ? Trace.rectangle(base, from, end, to)
                    : Trace.rectangle(from + seam, base, to - seam, end),
                color));
      }
      if (series.hasBand() && !spans) {
        double at = place.applyAsDouble(middle);
        double cap = Math.min(2, Math.abs(to - from) / 4);
        marks.addAll(
            level
                ? Trace.errorBar(
                    plot.x(series.low()[i]), at, plot.x(series.high()[i]), at, cap, Surface.INK)
                : Trace.errorBar(
                    at, plot.y(series.low()[i]), at, plot.y(series.high()[i]), cap, Surface.INK));
      }
    }
  }
}
