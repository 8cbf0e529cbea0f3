package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Elementwise loops, each plain enough for the JIT to turn into vector instructions. */
final class HostElementwise {
  /** On shorter rows the set-up of a vector loop costs what it gains. */
  static final int LEAST_VECTOR = 64;

  /** A look-up spares a comparison its branch. */
  private static final double[] TRUTHS = {0, 1};

  private HostElementwise() {}

  static HostMatrix map(Unary function, HostMatrix matrix) {
    double[] out = HeapLimit.doubles(matrix.rows, matrix.cols);
    apply(function, matrix.doubles(), out);
    return HostMatrix.wrap(matrix.rows, matrix.cols, out);
  }

  static void apply(Unary function, double[] in, double[] out) {
    int n = out.length;
    switch (function) {
      case ABS -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.abs(in[i]);
        }
      }
      case SQRT -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.sqrt(in[i]);
        }
      }
      case FLOOR -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.floor(in[i]);
        }
      }
      case ROUND -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.rint(in[i]);
        }
      }
      case EXP -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.exp(in[i]);
        }
      }
      case LOG -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.log(in[i]);
        }
      }
      case COS -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.cos(in[i]);
        }
      }
      case SIN -> Arrays.setAll(out, i -> Math.sin(in[i]));
      case TAN -> Arrays.setAll(out, i -> Math.tan(in[i]));
      case TANH -> Arrays.setAll(out, i -> Math.tanh(in[i]));
    }
  }

  static HostMatrix combine(Binary function, HostMatrix left, HostMatrix right) {
    int rows = broadcast(left.rows, right.rows);
    int cols = broadcast(left.cols, right.cols);
    double[] out = HeapLimit.doubles(rows, cols);
    if (right.rows * right.cols == 1) {
      apply(function, left.doubles(), right.at(0), out);
      return HostMatrix.wrap(rows, cols, out);
    }
    apply(
        function,
        spread(left, rows, cols, out),
        spread(right, rows, cols, left.rows * left.cols == out.length ? out : null),
        out);
    return HostMatrix.wrap(rows, cols, out);
  }

  /** The commonest operations in an update need no array of the number. */
  private static void apply(Binary function, double[] a, double b, double[] out) {
    switch (function) {
      case ADD -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = a[i] + b;
        }
      }
      case SUB -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = a[i] - b;
        }
      }
      case MUL -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = a[i] * b;
        }
      }
      case LESS -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = TRUTHS[a[i] < b ? 1 : 0];
        }
      }
      case EQUAL -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = TRUTHS[a[i] == b ? 1 : 0];
        }
      }
      default -> {
        Arrays.fill(out, b);
        apply(function, a, out, out);
      }
    }
  }

  static HostMatrix select(HostMatrix mask, HostMatrix chosen, HostMatrix otherwise) {
    int rows = broadcast(mask.rows, broadcast(chosen.rows, otherwise.rows));
    int cols = broadcast(mask.cols, broadcast(chosen.cols, otherwise.cols));
    double[] out = HeapLimit.doubles(rows, cols);
    double[] flags = spread(mask, rows, cols, out);
    double[] yes = spread(chosen, rows, cols, null);
    double[] no = spread(otherwise, rows, cols, null);
    for (int i = 0; i < out.length; i++) {
      out[i] = flags[i] != 0 ? yes[i] : no[i];
    }
    return HostMatrix.wrap(rows, cols, out);
  }

  static HostMatrix reduce(Binary function, HostMatrix matrix, int axis) {
    if (matrix.cols == 1) {
      return axis == 0
          ? reduce(function, matrix.reshape(1, matrix.rows), 1)
          : matrix.toType(DataType.FLOAT64);
    } else if (axis == 0) {
      double[] total = matrix.row(0);
      double[] row = new double[matrix.cols];
      for (int i = 1; i < matrix.rows; i++) {
        matrix.readRow(i, row);
        apply(function, total, row, total);
      }
      return HostMatrix.wrap(1, matrix.cols, total);
    }
    double[] values = matrix.doubles();
    double[] totals = new double[matrix.rows];
    for (int row = 0; row < matrix.rows; row++) {
      totals[row] = fold(function, values, row * matrix.cols, (row + 1) * matrix.cols);
    }
    return HostMatrix.wrap(matrix.rows, 1, totals);
  }

  private static double fold(Binary function, double[] values, int from, int to) {
    double total = values[from];
    if (function == Binary.ADD) {
      for (int i = from + 1; i < to; i++) {
        total += values[i];
      }
      return total;
    }
    // Math.min and Math.max would make each element wait for the one before.
    double sign = function == Binary.MIN ? 1 : -1;
    for (int i = from + 1; i < to; i++) {
      if (values[i] * sign < total * sign || Double.isNaN(values[i])) {
        total = values[i];
      }
    }
    return total;
  }

  static HostMatrix clip(HostMatrix matrix, double[] lower, double[] upper, HostMatrix clipped) {
    Parallel.over(
        matrix.rows,
        matrix.cols,
        (from, to) -> {
          if (matrix.store instanceof double[] values && matrix.cols < LEAST_VECTOR) {
            clipShortRows(
                values, from * matrix.cols, to * matrix.cols, lower, upper, clipped.doubles());
            return;
          }
          double[] row = new double[matrix.cols];
          for (int i = from; i < to; i++) {
            matrix.readRow(i, row);
            apply(Binary.MAX, row, lower, row);
            apply(Binary.MIN, row, upper, row);
            clipped.writeRow(i, row);
          }
        });
    return clipped;
  }

  private static void clipShortRows(
      double[] values, int from, int to, double[] lower, double[] upper, double[] out) {
    if (out != values) {
      System.arraycopy(values, from, out, from, to - from);
    }
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    for (int col = 0; col < lower.length; col++) {
      low = Math.max(low, lower[col]);
      high = Math.min(high, upper[col]);
    }
    // Most values lie within every column's bounds, and one long loop is faster than many short.
    for (int i = from; i < to; i++) {
      double value = out[i];
      if (value < low || value > high) {
        int col = i % lower.length;
        out[i] = value < lower[col] ? lower[col] : value > upper[col] ? upper[col] : value;
      }
    }
  }

  static void apply(Binary function, double[] a, double[] b, double[] out) {
    int n = out.length;
    switch (function) {
      case ADD -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] + b[i];
        }
      }
      case SUB -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] - b[i];
        }
      }
      case MUL -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] * b[i];
        }
      }
      case DIV -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] / b[i];
        }
      }
      case MIN -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.min(a[i], b[i]);
        }
      }
      case MAX -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.max(a[i], b[i]);
        }
      }
      case LESS -> {
        for (int i = 0; i < n; i++) {
          out[i] = TRUTHS[a[i] < b[i] ? 1 : 0];
        }
      }
      case EQUAL -> {
        for (int i = 0; i < n; i++) {
          out[i] = TRUTHS[a[i] == b[i] ? 1 : 0];
        }
      }
    }
  }

  /** The values at full size; {@code spare} takes them if they have to be repeated. */
  private static double[] spread(HostMatrix matrix, int rows, int cols, double @Nullable [] spare) {
    double[] values = matrix.doubles();
    if (values.length == rows * cols) {
      return values;
    }
    double[] full = spare != null ? spare : HeapLimit.doubles(rows, cols);
    if (values.length == 1) {
      Arrays.fill(full, values[0]);
      return full;
    }
    for (int row = 0; row < rows; row++) {
      if (matrix.rows == 1) {
        System.arraycopy(values, 0, full, row * cols, cols);
      } else {
        Arrays.fill(full, row * cols, (row + 1) * cols, values[row]);
      }
    }
    return full;
  }

  private static int broadcast(int a, int b) {
    if (a != b && a != 1 && b != 1) {
      throw new IllegalArgumentException("Sizes " + a + " and " + b + " do not broadcast.");
    }
    return a == 1 ? b : a;
  }
}
