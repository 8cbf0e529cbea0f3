package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Points on the page in one style: a line, markers, or with {@code filled} an area. */
record Trace(List<Point2D> points, Style style, boolean filled) {
  static Trace area(List<Point2D> points, Color color) {
    return new Trace(points, new Style(color, null, null, 0), true);
  }

  static List<Point2D> points(double... coordinates) {
    return IntStream.range(0, coordinates.length / 2)
        .<Point2D>mapToObj(i -> new Point2D.Double(coordinates[2 * i], coordinates[2 * i + 1]))
        .toList();
  }

  static List<Point2D> rectangle(double left, double top, double right, double bottom) {
    return points(left, top, right, top, right, bottom, left, bottom, left, top);
  }

  /** A level or upright line with a cap at each end; nothing if an end is missing. */
  static List<Trace> errorBar(double x1, double y1, double x2, double y2, double cap, Color color) {
    if (Double.isNaN(x1 + y1 + x2 + y2) || (x1 == x2 && y1 == y2)) {
      return List.of();
    }
    double dx = x1 == x2 ? cap : 0;
    double dy = cap - dx;
    return Stream.of(
            points(x1, y1, x2, y2),
            points(x1 - dx, y1 - dy, x1 + dx, y1 + dy),
            points(x2 - dx, y2 - dy, x2 + dx, y2 + dy))
        .limit(cap > 0 ? 3 : 1)
        .map(line -> new Trace(line, Style.line(color, Theme.solid(0.7f)), false))
        .toList();
  }

  static Path2D path(List<Point2D> points) {
    Path2D path = new Path2D.Double();
    path.moveTo(points.get(0).getX(), points.get(0).getY());
    points.stream().skip(1).forEach(p -> path.lineTo(p.getX(), p.getY()));
    return path;
  }

  boolean touches(Rectangle2D box) {
    if (points.stream().anyMatch(box::contains)) {
      return true;
    }
    return filled
        ? path(points).intersects(box)
        : style.stroke() != null
            && IntStream.range(1, points.size())
                .anyMatch(
                    i -> box.intersectsLine(new Line2D.Double(points.get(i - 1), points.get(i))));
  }
}
