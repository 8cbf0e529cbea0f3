package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Style;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.IntStream;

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
