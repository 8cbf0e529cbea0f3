package dev.evobook.function;

import static dev.evobook.internal.support.Vectors.dot;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The transformations of section 0.2 of the BBOB definitions. None changes its argument. */
final class BbobMaps {
  private BbobMaps() {}

  static double[] vector(int length, IntToDoubleFunction element) {
    double[] values = new double[length];
    Arrays.setAll(values, element);
    return values;
  }

  static double sum(int count, IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += term.applyAsDouble(i);
    }
    return sum;
  }

  static double square(double x) {
    return x * x;
  }

  static double[] minus(double[] x, double[] origin) {
    return vector(x.length, i -> x[i] - origin[i]);
  }

  static double[] times(double[][] matrix, double[] x) {
    return vector(x.length, i -> dot(matrix[i], x));
  }

  /** How far along a vector the index is, from 0 to 1. */
  static double along(int index, double[] x) {
    return index / (x.length - 1.0);
  }

  /** Lambda: scales that rise geometrically from 1 to the root of the condition number. */
  static double[] stretch(double condition, double[] x) {
    return vector(x.length, i -> Math.pow(condition, along(i, x) / 2) * x[i]);
  }

  /** T_osz: small, smooth ripples on a logarithmic scale. */
  static double ripple(double x) {
    if (x == 0) {
      return 0;
    }
    double log = Math.log(Math.abs(x));
    double waves =
        x > 0
            ? Math.sin(10 * log) + Math.sin(7.9 * log)
            : Math.sin(5.5 * log) + Math.sin(3.1 * log);
    return Math.copySign(Math.exp(log + 0.049 * waves), x);
  }

  static double[] ripple(double[] x) {
    return vector(x.length, i -> ripple(x[i]));
  }

  /** T_asy: positive coordinates grow faster than negative ones. */
  static double[] skew(double beta, double[] x) {
    return vector(
        x.length, i -> x[i] > 0 ? Math.pow(x[i], 1 + beta * along(i, x) * Math.sqrt(x[i])) : x[i]);
  }

  /** f_pen: the squared distance from the box of -5 to 5. */
  static double outside(double[] x) {
    return sum(x.length, i -> square(Math.max(0, Math.abs(x[i]) - 5)));
  }
}
