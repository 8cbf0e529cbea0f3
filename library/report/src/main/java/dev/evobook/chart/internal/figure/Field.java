package dev.evobook.chart.internal.figure;

import java.awt.Color;
import java.util.List;

/**
 * Values over a rectangle: {@code values[i][j]} is the i-th along x and the j-th along y.
 *
 * @param smooth whether the values are samples at the corners of a mesh, and not cells
 * @param excluded if not empty, a mesh that is positive where the field is to be tinted as barred
 * @param logX whether the samples are evenly spaced in the logarithm of x; likewise {@code logY}
 * @param ramp the colours from the lowest value to the highest, or none for the theme's
 */
@SuppressWarnings("ArrayRecordComponent")
public record Field(
    double[][] values,
    double left,
    double right,
    double bottom,
    double top,
    boolean smooth,
    double[][] excluded,
    boolean logX,
    boolean logY,
    List<Color> ramp) {
  public Field(
      double[][] values, double left, double right, double bottom, double top, boolean smooth) {
    this(values, left, right, bottom, top, smooth, new double[0][], false, false, List.of());
  }

  public Field excluding(double[][] excluded) {
    return new Field(values, left, right, bottom, top, smooth, excluded, logX, logY, ramp);
  }

  public Field spaced(boolean logX, boolean logY) {
    return new Field(values, left, right, bottom, top, smooth, excluded, logX, logY, ramp);
  }

  public Field colored(List<Color> ramp) {
    return new Field(values, left, right, bottom, top, smooth, excluded, logX, logY, ramp);
  }

  /** Where the i-th value along x lies. */
  public double x(double i) {
    return between(left, right, share(i, values.length), logX);
  }

  /** Where the j-th value along y lies. */
  public double y(double j) {
    return between(bottom, top, share(j, values[0].length), logY);
  }

  private double share(double index, int count) {
    return smooth ? index / (count - 1.0) : (index + 0.5) / count;
  }

  private static double between(double from, double to, double share, boolean log) {
    return log ? from * StrictMath.pow(to / from, share) : from + (to - from) * share;
  }
}
