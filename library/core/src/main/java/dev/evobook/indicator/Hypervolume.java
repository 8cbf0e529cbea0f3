package dev.evobook.indicator;

import dev.evobook.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The exact volume that points dominate, by the method of While, Bradstreet and Barone (2012): each
 * point adds its own box, less the part that the points before it already cover.
 */
final class Hypervolume {
  private static final int MANY_CORNERS = 1000;

  private Hypervolume() {}

  static double of(double[][] points, double[] reference) {
    List<double[]> inside = new ArrayList<>();
    for (double[] point : points) {
      if (IntStream.range(0, point.length).allMatch(i -> point[i] < reference[i])) {
        if (Arrays.stream(point).anyMatch(Double::isInfinite)) {
          return Double.POSITIVE_INFINITY;
        }
        inside.add(point);
      }
    }
    return volume(inside, reference, reference.length);
  }

  /** The volume in the first {@code axes} coordinates. It reorders the list. */
  private static double volume(List<double[]> points, double[] reference, int axes) {
    int last = axes - 1;
    points.sort(Comparator.comparingDouble(point -> point[last]));
    // The points so far that no other covers once the last coordinate is dropped.
    List<double[]> earlier = new ArrayList<>();
    double total = 0;
    for (double[] point : points) {
      Interrupts.check();
      if (isCovered(point, earlier, last)) {
        continue;
      }
      double slice = 1;
      for (int i = 0; i < last; i++) {
        slice *= reference[i] - point[i];
      }
      if (!earlier.isEmpty()) {
        slice -= volume(overlaps(point, earlier, last), reference, last);
      }
      total += slice * (reference[last] - point[last]);
      admit(point, earlier, last);
    }
    return total;
  }

  /** The corners of the boxes that the point shares with each of the others. */
  private static List<double[]> overlaps(double[] point, List<double[]> others, int axes) {
    List<double[]> corners = new ArrayList<>();
    for (double[] other : others) {
      if (corners.size() > MANY_CORNERS) {
        Interrupts.check();
      }
      double[] corner = new double[axes];
      for (int i = 0; i < axes; i++) {
        corner[i] = Math.max(point[i], other[i]);
      }
      if (!isCovered(corner, corners, axes)) {
        admit(corner, corners, axes);
      }
    }
    return corners;
  }

  private static void admit(double[] point, List<double[]> set, int axes) {
    set.removeIf(other -> covers(point, other, axes));
    set.add(point);
  }

  private static boolean isCovered(double[] point, List<double[]> others, int axes) {
    for (double[] other : others) {
      if (covers(other, point, axes)) {
        return true;
      }
    }
    return false;
  }

  private static boolean covers(double[] a, double[] b, int axes) {
    for (int i = 0; i < axes; i++) {
      if (a[i] > b[i]) {
        return false;
      }
    }
    return true;
  }
}
