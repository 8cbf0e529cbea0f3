package dev.evobook.internal.local;

import static dev.evobook.internal.support.Vectors.dot;

import dev.evobook.internal.checkpoint.State;
import java.util.Arrays;

/** Arithmetic on arrays. No method changes its arguments. */
final class Algebra {
  private Algebra() {}

  static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** a + factor * b. */
  static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> a[i] + factor * b[i]);
    return sum;
  }

  static double[] times(double factor, double[] a) {
    return plus(new double[a.length], factor, a);
  }

  static double[] times(double[][] rows, double[] a) {
    double[] product = new double[rows.length];
    Arrays.setAll(product, i -> dot(rows[i], a));
    return product;
  }

  /** The sum of the rows, of which there is at least one, with these weights. */
  static double[] combine(double[] weights, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < sum.length; j++) {
        sum[j] += weights[i] * rows[i][j];
      }
    }
    return sum;
  }

  /** The transpose of the rows times the rows. */
  static double[][] gram(double[][] rows) {
    double[][] gram = new double[rows[0].length][];
    Arrays.setAll(gram, j -> combine(Arrays.stream(rows).mapToDouble(r -> r[j]).toArray(), rows));
    return gram;
  }

  static double[][] diagonal(int size, double value) {
    double[][] rows = new double[size][size];
    for (int i = 0; i < size; i++) {
      rows[i][i] = value;
    }
    return rows;
  }

  static boolean isFinite(double[] a) {
    return Arrays.stream(a).allMatch(Double::isFinite);
  }

  /** Passes rows of equal length through a checkpoint. */
  static double[][] visit(State state, String name, double[][] rows) {
    int count = state.integer(name + ".rows", rows.length);
    double[] flat =
        state.numbers(name, Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
    int length = flat.length / Math.max(1, count);
    double[][] passed = new double[count][];
    Arrays.setAll(passed, i -> Arrays.copyOfRange(flat, i * length, (i + 1) * length));
    return passed;
  }
}
