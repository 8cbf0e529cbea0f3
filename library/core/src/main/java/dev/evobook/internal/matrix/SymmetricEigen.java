package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import java.util.Arrays;

/**
 * The symmetric QR algorithm (Golub and Van Loan, "Matrix Computations", section 8.3). Every long
 * loop combines whole rows, which the JIT turns into vector instructions; it cannot do so for
 * EJML's, which lie in one array.
 */
final class SymmetricEigen {
  /** Beside a largest entry of about 1 this is nothing, and its square does not yet underflow. */
  private static final double NEGLIGIBLE = 1e-140;

  private static final int MOST_SWEEPS_EACH = 30;

  private final int size;
  private final double unit;

  /** The matrix, in which row k gives way to the vector v of the reflection I - v v' of step k. */
  private final double[][] rows;

  private final double[] diagonal;

  /** Element k stands between rows k and k + 1. */
  private final double[] beside;

  /** One in each row, or no rows. */
  private final double[][] vectors;

  /** The places of the eigenvalues, from the least. */
  private final int[] rising;

  private SymmetricEigen(HostMatrix matrix, boolean withVectors) {
    size = matrix.rows;
    unit = Math.scalb(1.0, Math.getExponent(matrix.abs().largest()));
    rows = matrix.div(unit).toHost().toRows();
    diagonal = new double[size];
    beside = new double[size];
    for (int k = size - 1; k >= 0; k--) {
      diagonal[k] = rows[k][k];
      if (k > 0) {
        beside[k - 1] = reflectLeadingBlock(k);
      }
    }
    vectors = withVectors ? productOfReflections() : new double[0][];
    diagonalize();
    rising = Sorting.order(diagonal);
  }

  /** See {@link Matrix#eigen}. */
  static Matrix.Eigen of(HostMatrix matrix) {
    var solved = new SymmetricEigen(matrix, true);
    HostMatrix vectors = HostMatrix.allocate(solved.size, solved.size, DataType.FLOAT64);
    for (int i = 0; i < solved.size; i++) {
      vectors.writeRow(i, solved.vectors[solved.rising[i]]);
    }
    return new Matrix.Eigen(solved.risingValues(), vectors.transpose());
  }

  static Matrix valuesOf(HostMatrix matrix) {
    return new SymmetricEigen(matrix, false).risingValues();
  }

  private Matrix risingValues() {
    return Backend.host().column(diagonal).takeRows(rising).transpose().mul(unit);
  }

  /** Clears row k up to the element beside its diagonal, which it returns. */
  private double reflectLeadingBlock(int k) {
    double[] v = rows[k];
    double last = v[k - 1];
    double before = dot(v, v, k - 1);
    if (before < NEGLIGIBLE * NEGLIGIBLE) {
      Arrays.fill(v, 0);
      return last;
    }
    double remaining = -Math.copySign(Math.sqrt(before + last * last), last);
    v[k - 1] -= remaining;
    double scale = 1 / Math.sqrt(-remaining * v[k - 1]);
    for (int j = 0; j < k; j++) {
      v[j] *= scale;
    }
    // With w = A v - (v' A v / 2) v, the reflected block is A - v w' - w v'.
    double[] w = new double[k];
    HostAlgebra.combineRows(w, k, Arrays.copyOf(v, k), rows);
    subtract(w, dot(v, w, k) / 2, v, k);
    for (int i = 0; i < k; i++) {
      subtract(rows[i], v[i], w, w[i], v);
    }
    return remaining;
  }

  private double[][] productOfReflections() {
    double[][] product = Backend.host().identity(size).toHost().toRows();
    double[] along = new double[size];
    for (int k = 2; k < size; k++) {
      HostAlgebra.combineRows(along, k, Arrays.copyOf(rows[k], k), product);
      for (int i = 0; i < k; i++) {
        subtract(product[i], rows[k][i], along, k);
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        double below = product[i][j];
        product[i][j] = product[j][i];
        product[j][i] = below;
      }
    }
    return product;
  }

  private void diagonalize() {
    int sweeps = 0;
    for (int last = size - 1; last > 0; ) {
      int first = last;
      while (first > 0 && couples(first - 1)) {
        first--;
      }
      if (first == last) {
        last--;
      } else if (++sweeps > MOST_SWEEPS_EACH * size) {
        throw new IllegalStateException("The eigenvalues of a matrix do not converge.");
      } else {
        sweep(first, last);
      }
    }
  }

  private boolean couples(int k) {
    double noise = 0x1p-53 * (Math.abs(diagonal[k]) + Math.abs(diagonal[k + 1]));
    return Math.abs(beside[k]) > noise + 0x1p-200;
  }

  /** One implicit step with Wilkinson's shift, which chases a bulge z down the block. */
  private void sweep(int first, int last) {
    double half = (diagonal[last - 1] - diagonal[last]) / 2;
    double square = beside[last - 1] * beside[last - 1];
    double shift =
        diagonal[last] - square / (half + Math.copySign(Math.sqrt(half * half + square), half));
    double x = diagonal[first] - shift;
    double z = beside[first];
    for (int k = first; k < last; k++) {
      double radius = Math.sqrt(x * x + z * z);
      double cos = radius > NEGLIGIBLE ? x / radius : 1;
      double sin = radius > NEGLIGIBLE ? z / radius : 0;
      if (k > first) {
        beside[k - 1] = radius;
      }
      double turn = (diagonal[k + 1] - diagonal[k]) * sin + 2 * cos * beside[k];
      diagonal[k] += sin * turn;
      diagonal[k + 1] -= sin * turn;
      beside[k] = cos * turn - beside[k];
      x = beside[k];
      if (k + 1 < last) {
        z = sin * beside[k + 1];
        beside[k + 1] *= cos;
      }
      if (vectors.length > 0) {
        rotate(vectors[k], vectors[k + 1], cos, sin);
      }
    }
  }

  private static void rotate(double[] upper, double[] lower, double cos, double sin) {
    for (int j = 0; j < upper.length; j++) {
      double a = upper[j];
      double b = lower[j];
      upper[j] = cos * a + sin * b;
      lower[j] = cos * b - sin * a;
    }
  }

  private static void subtract(double[] row, double factor, double[] other, int width) {
    for (int j = 0; j < width; j++) {
      row[j] -= factor * other[j];
    }
  }

  private static void subtract(double[] row, double a, double[] first, double b, double[] second) {
    for (int j = 0; j < first.length; j++) {
      row[j] -= a * first[j] + b * second[j];
    }
  }

  private static double dot(double[] a, double[] b, int width) {
    double sum = 0;
    for (int j = 0; j < width; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }
}
