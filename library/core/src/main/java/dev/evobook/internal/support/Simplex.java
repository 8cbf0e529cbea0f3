package dev.evobook.internal.support;

import java.util.ArrayList;
import java.util.List;

/** Evenly spread points whose coordinates are not negative and sum to 1 (Das and Dennis, 1998). */
public final class Simplex {
  private static final int MOST_POINTS = 1_000_000;

  private Simplex() {}

  /** How many points the lattice has; a double, as it grows very fast. */
  public static double count(int dimensions, int divisions) {
    double count = 1;
    for (int i = 1; i < dimensions; i++) {
      count = count * ((double) divisions + i) / i;
    }
    return count;
  }

  /** All points whose coordinates are multiples of 1 / divisions. */
  public static double[][] lattice(int dimensions, int divisions) {
    if (count(dimensions, Checks.atLeast("divisions", divisions, 1)) > MOST_POINTS) {
      throw new IllegalArgumentException(
          divisions
              + " divisions of "
              + dimensions
              + " objectives give more than a million points: use fewer divisions.");
    }
    List<double[]> points = new ArrayList<>();
    share(new double[dimensions], 0, divisions, divisions, points);
    return points.toArray(double[][]::new);
  }

  private static void share(
      double[] point, int axis, int left, int divisions, List<double[]> points) {
    boolean last = axis == point.length - 1;
    for (int parts = last ? left : 0; parts <= left; parts++) {
      point[axis] = (double) parts / divisions;
      if (last) {
        points.add(point.clone());
      } else {
        share(point, axis + 1, left - parts, divisions, points);
      }
    }
  }
}
