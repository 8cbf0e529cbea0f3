package dev.evobook.chart.internal.figure;

/**
 * Values over a rectangle: {@code values[i][j]} is the i-th along x and the j-th along y.
 *
 * @param smooth whether the values are samples at the corners of a mesh, and not cells
 * @param excluded if not empty, a mesh that is positive where the field is to be tinted as barred
 */
@SuppressWarnings("ArrayRecordComponent")
public record Field(
    double[][] values,
    double left,
    double right,
    double bottom,
    double top,
    boolean smooth,
    double[][] excluded) {
  public Field(
      double[][] values, double left, double right, double bottom, double top, boolean smooth) {
    this(values, left, right, bottom, top, smooth, new double[0][]);
  }

  public Field excluding(double[][] excluded) {
    return new Field(values, left, right, bottom, top, smooth, excluded);
  }

  /** Where the i-th value along x lies. */
  public double x(double i) {
    return left + (right - left) * share(i, values.length);
  }

  /** Where the j-th value along y lies. */
  public double y(double j) {
    return bottom + (top - bottom) * share(j, values[0].length);
  }

  private double share(double index, int count) {
    return smooth ? index / (count - 1.0) : (index + 0.5) / count;
  }
}
