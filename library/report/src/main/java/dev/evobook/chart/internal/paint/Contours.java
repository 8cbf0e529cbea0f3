package dev.evobook.chart.internal.paint;

import java.awt.geom.Point2D;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Marching squares: the closed outlines of the region where a mesh of values reaches a level. */
final class Contours {
  /** The side of a square from a node inside the region to one outside it. */
  private record Crossing(int insideI, int insideJ, int outsideI, int outsideJ) {}

  private static final int[][] CORNERS = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  private final double[][] values;
  private final double level;
  private final Map<Crossing, Crossing> next = new LinkedHashMap<>();

  private Contours(double[][] values, double level) {
    this.values = values;
    this.level = level;
  }

  /** Loops in the mesh's own coordinates, to be filled by the even-odd rule. NaN is outside. */
  static List<List<Point2D>> around(double[][] values, double level) {
    Contours contours = new Contours(values, level);
    // A ring of squares beyond the mesh closes the loops that reach its edge.
    for (int i = -1; i < values.length; i++) {
      for (int j = -1; j < values[0].length; j++) {
        contours.link(i, j);
      }
    }
    return contours.loops();
  }

  /**
   * Joins each crossing that leaves the region, going round the square, to the next that enters.
   */
  private void link(int i, int j) {
    Crossing leaving = null;
    for (int side = 0; side < 2 * CORNERS.length; side++) {
      int[] a = CORNERS[side % 4];
      int[] b = CORNERS[(side + 1) % 4];
      boolean from = value(i + a[0], j + a[1]) >= level;
      boolean to = value(i + b[0], j + b[1]) >= level;
      if (from && !to) {
        leaving = new Crossing(i + a[0], j + a[1], i + b[0], j + b[1]);
      } else if (to && !from && leaving != null) {
        next.put(leaving, new Crossing(i + b[0], j + b[1], i + a[0], j + a[1]));
      }
    }
  }

  private List<List<Point2D>> loops() {
    List<List<Point2D>> loops = new ArrayList<>();
    while (!next.isEmpty()) {
      List<Point2D> loop = new ArrayList<>();
      for (Crossing at = next.keySet().iterator().next(); at != null; at = next.remove(at)) {
        loop.add(point(at));
      }
      loops.add(loop);
    }
    return loops;
  }

  private Point2D point(Crossing c) {
    double inside = value(c.insideI, c.insideJ);
    double outside = value(c.outsideI, c.outsideJ);
    double share = Double.isNaN(outside) ? 0 : (inside - level) / (inside - outside);
    return new Point2D.Double(
        c.insideI + share * (c.outsideI - c.insideI), c.insideJ + share * (c.outsideJ - c.insideJ));
  }

  private double value(int i, int j) {
    return i < 0 || j < 0 || i >= values.length || j >= values[0].length
        ? Double.NaN
        : values[i][j];
  }
}
