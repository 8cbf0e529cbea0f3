package dev.evobook.chart.internal.paint;

import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Drops the points that the eye could not tell apart. All lengths are in points on the page. */
final class Thinning {
  private static final double TOLERANCE = 0.05;

  private Thinning() {}

  /**
   * A line as unbroken pieces. Of the consecutive points in a strip of the given width it keeps the
   * first, the lowest, the highest and the last, so no spike is lost.
   */
  static List<List<Point2D>> line(double[] x, double[] y, double strip, Rectangle2D box) {
    List<List<Point2D>> pieces = new ArrayList<>();
    List<Point2D> piece = new ArrayList<>();
    int i = 0;
    int previous = -1;
    while (i < x.length) {
      if (Double.isNaN(x[i] + y[i])) {
        i++;
        continue;
      }
      if (i > previous + 1 && !piece.isEmpty()) {
        pieces.add(straightened(piece));
        piece = new ArrayList<>();
      }
      int first = i;
      int top = i;
      int bottom = i;
      long column = column(x[first], strip, box);
      for (; i < x.length && column(x[i], strip, box) == column; i++) {
        if (!Double.isNaN(y[i])) {
          top = y[i] < y[top] ? i : top;
          bottom = y[i] > y[bottom] ? i : bottom;
          previous = i;
        }
      }
      for (int kept : IntStream.of(first, top, bottom, previous).sorted().distinct().toArray()) {
        piece.add(new Point2D.Double(x[kept], y[kept]));
      }
    }
    if (!piece.isEmpty()) {
      pieces.add(straightened(piece));
    }
    return pieces;
  }

  /** All that lies left of the box is one strip, and so is all that lies right of it. */
  private static long column(double x, double strip, Rectangle2D box) {
    return Double.isNaN(x)
        ? Long.MIN_VALUE
        : (long)
            Math.floor(Math.max(box.getMinX() - strip, Math.min(box.getMaxX() + strip, x)) / strip);
  }

  /** Drops the points that lie on the way between others (Douglas and Peucker, 1973). */
  static List<Point2D> straightened(List<Point2D> points) {
    BitSet kept = new BitSet();
    kept.set(0);
    kept.set(points.size() - 1);
    int from = 0;
    while (from < points.size() - 1) {
      int to = kept.nextSetBit(from + 1);
      Line2D chord = new Line2D.Double(points.get(from), points.get(to));
      int furthest = -1;
      double distance = TOLERANCE * TOLERANCE;
      for (int i = from + 1; i < to; i++) {
        if (chord.ptSegDistSq(points.get(i)) > distance) {
          furthest = i;
          distance = chord.ptSegDistSq(points.get(i));
        }
      }
      if (furthest < 0) {
        from = to;
      } else {
        kept.set(furthest);
      }
    }
    return kept.stream().mapToObj(points::get).toList();
  }

  /** The points in a box, one to a square of a mesh that is as fine as the limit allows. */
  static List<Point2D> scatter(double[] x, double[] y, int limit, Rectangle2D box) {
    for (double mesh = 0.3; ; mesh *= 1.25) {
      Map<Long, Point2D> kept = new LinkedHashMap<>();
      for (int i = 0; i < x.length && kept.size() <= limit; i++) {
        if (Math.abs(x[i] - box.getCenterX()) <= box.getWidth() / 2 + 1
            && Math.abs(y[i] - box.getCenterY()) <= box.getHeight() / 2 + 1) {
          kept.putIfAbsent(
              Math.round(x[i] / mesh) * 1_000_003 + Math.round(y[i] / mesh),
              new Point2D.Double(x[i], y[i]));
        }
      }
      if (kept.size() <= limit) {
        return List.copyOf(kept.values());
      }
    }
  }
}
