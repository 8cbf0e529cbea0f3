package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.memory.ArrayScope;
import java.util.Arrays;

/** Linear algebra on the CPU: small sizes in Java, large ones in libtorch's BLAS and LAPACK. */
final class HostAlgebra {
  /** Below these sizes the engine gains little, and its threads stall whenever a core is busy. */
  private static final long LARGEST_JAVA_PRODUCT = 1 << 23;

  private static final int LARGEST_JAVA_EIGEN = 128;

  /**
   * Rows are summed in this many groups whatever the thread count, so that rounding is the same.
   */
  private static final int MOMENT_GROUPS = 8;

  /** Half of a shorter row is too short for a vector loop. */
  private static final int LEAST_HALVED = 48;

  private static final int TILE = 32;

  private HostAlgebra() {}

  static Matrix matmul(HostMatrix left, HostMatrix right) {
    if (left.cols != right.rows) {
      throw new IllegalArgumentException(
          "Cannot multiply " + left.cols + " columns by " + right.rows + " rows.");
    }
    int width = right.cols;
    if (left.rows > 1 && width > 1 && (long) left.rows * left.cols * width > LARGEST_JAVA_PRODUCT) {
      return ArrayScope.call(() -> Torch.CPU.place(left).matmul(right).toHost());
    }
    if (width >= 16 && (left.rows >= 4 || (long) left.cols * width > 1 << 16)) {
      return productByRows(left, right);
    }
    if (width >= 4) {
      return smallProduct(left, right);
    }
    double[] a = left.doubles();
    double[] product = HeapLimit.doubles(left.rows, width);
    for (int j = 0; j < width; j++) {
      double[] column = right.column(j).toHost().doubles();
      int col = j;
      Parallel.over(
          (left.rows + 1) / 2,
          2L * left.cols,
          (from, to) -> {
            for (int i = 2 * from; i < 2 * to; i += 2) {
              twoDots(a, i, Math.min(i + 1, left.rows - 1), column, product, col, width);
            }
          });
    }
    return HostMatrix.wrap(left.rows, width, product);
  }

  /** An addition of one row need not wait for one of the other. */
  private static void twoDots(
      double[] a, int row, int next, double[] column, double[] product, int col, int width) {
    int start = row * column.length;
    int nextStart = next * column.length;
    double first = 0;
    double second = 0;
    for (int k = 0; k < column.length; k++) {
      first += a[start + k] * column[k];
      second += a[nextStart + k] * column[k];
    }
    product[row * width + col] = first;
    product[next * width + col] = second;
  }

  /** See {@link Matrix#gram}. The result is symmetric, so only its lower half is worked out. */
  static Matrix gram(HostMatrix matrix, HostMatrix weights) {
    int size = matrix.cols;
    if (size < LEAST_HALVED || (long) matrix.rows * size * size > 2 * LARGEST_JAVA_PRODUCT) {
      return matrix.transpose().matmul(matrix.mul(weights));
    }
    double[][] rows = matrix.toRows();
    double[] product = HeapLimit.doubles(size, size);
    Parallel.over(
        size,
        (long) rows.length * size / 8,
        (from, to) -> {
          double[] factors = new double[rows.length];
          double[] sum = new double[size];
          for (int i = from; i < to; i++) {
            for (int k = 0; k < rows.length; k++) {
              factors[k] = rows[k][i] * weights.at(k);
            }
            combineRows(sum, i + 1, factors, rows);
            for (int j = 0; j <= i; j++) {
              product[i * size + j] = sum[j];
              product[j * size + i] = sum[j];
            }
          }
        });
    return HostMatrix.wrap(size, size, product);
  }

  /** Blocks of two rows and four columns stay in registers. The last may overlap those before. */
  private static Matrix smallProduct(HostMatrix left, HostMatrix right) {
    double[] a = left.doubles();
    double[] b = right.doubles();
    int width = right.cols;
    double[] product = HeapLimit.doubles(left.rows, width);
    for (int i = 0; i < left.rows; i += 2) {
      for (int j = 0; j < width; j += 4) {
        block(
            a,
            i,
            Math.min(i + 1, left.rows - 1),
            b,
            Math.min(j, width - 4),
            width,
            left.cols,
            product);
      }
    }
    return HostMatrix.wrap(left.rows, width, product);
  }

  private static void block(
      double[] a, int row, int next, double[] b, int col, int width, int depth, double[] product) {
    double upper0 = 0;
    double upper1 = 0;
    double upper2 = 0;
    double upper3 = 0;
    double lower0 = 0;
    double lower1 = 0;
    double lower2 = 0;
    double lower3 = 0;
    for (int k = 0, at = col; k < depth; k++, at += width) {
      double upper = a[row * depth + k];
      double lower = a[next * depth + k];
      upper0 += upper * b[at];
      upper1 += upper * b[at + 1];
      upper2 += upper * b[at + 2];
      upper3 += upper * b[at + 3];
      lower0 += lower * b[at];
      lower1 += lower * b[at + 1];
      lower2 += lower * b[at + 2];
      lower3 += lower * b[at + 3];
    }
    product[row * width + col] = upper0;
    product[row * width + col + 1] = upper1;
    product[row * width + col + 2] = upper2;
    product[row * width + col + 3] = upper3;
    product[next * width + col] = lower0;
    product[next * width + col + 1] = lower1;
    product[next * width + col + 2] = lower2;
    product[next * width + col + 3] = lower3;
  }

  /**
   * The JIT makes vector instructions only where all arrays share one index, hence separate rows.
   */
  private static Matrix productByRows(HostMatrix left, HostMatrix right) {
    HostMatrix product = HostMatrix.allocate(left.rows, right.cols, DataType.FLOAT64);
    Parallel.over(
        (left.rows + TILE - 1) / TILE,
        (long) TILE * left.cols * right.cols / 6,
        (from, to) -> {
          for (int top = from * TILE; top < to * TILE; top += TILE) {
            multiplyTile(left, top, Math.min(TILE, left.rows - top), right, product);
          }
        });
    return product;
  }

  /** Four rows of the right side at a time stay in the nearest cache for the whole tile. */
  private static void multiplyTile(
      HostMatrix left, int top, int count, HostMatrix right, HostMatrix product) {
    double[][] sums = new double[count][];
    Arrays.setAll(sums, i -> new double[right.cols]);
    double[][] four = new double[4][right.cols];
    double[] factors = new double[4];
    for (int first = 0; first < right.rows; first += 4) {
      int depth = Math.min(4, right.rows - first);
      for (int k = 0; k < 4; k++) {
        if (k < depth) {
          right.readRow(first + k, four[k]);
        } else {
          Arrays.fill(four[k], 0);
          factors[k] = 0;
        }
      }
      for (int i = 0; i < count; i++) {
        for (int k = 0; k < depth; k++) {
          factors[k] = left.get(top + i, first + k);
        }
        addFourRows(sums[i], right.cols, factors, four, 0);
      }
    }
    for (int i = 0; i < count; i++) {
      product.writeRow(top + i, sums[i]);
    }
  }

  /** Sets the first {@code width} sums to those of the rows times their factors. */
  static void combineRows(double[] sum, int width, double[] factors, double[][] rows) {
    Arrays.fill(sum, 0);
    int k = 0;
    for (; k + 4 <= factors.length; k += 4) {
      addFourRows(sum, width, factors, rows, k);
    }
    for (; k < factors.length; k++) {
      for (int j = 0; j < width; j++) {
        sum[j] += factors[k] * rows[k][j];
      }
    }
  }

  private static void addFourRows(
      double[] sum, int width, double[] factors, double[][] rows, int first) {
    double a = factors[first];
    double b = factors[first + 1];
    double c = factors[first + 2];
    double d = factors[first + 3];
    double[] rowA = rows[first];
    double[] rowB = rows[first + 1];
    double[] rowC = rows[first + 2];
    double[] rowD = rows[first + 3];
    for (int j = 0; j < width; j++) {
      sum[j] = sum[j] + a * rowA[j] + b * rowB[j] + c * rowC[j] + d * rowD[j];
    }
  }

  static HostMatrix transpose(HostMatrix matrix) {
    double[] values = matrix.doubles();
    double[] turned = HeapLimit.doubles(matrix.cols, matrix.rows);
    for (int top = 0; top < matrix.rows; top += TILE) {
      int bottom = Math.min(top + TILE, matrix.rows);
      for (int col = 0; col < matrix.cols; col++) {
        for (int row = top; row < bottom; row++) {
          turned[col * matrix.rows + row] = values[row * matrix.cols + col];
        }
      }
    }
    return HostMatrix.wrap(matrix.cols, matrix.rows, turned);
  }

  static Matrix.Eigen eigen(HostMatrix matrix) {
    if (matrix.rows <= LARGEST_JAVA_EIGEN) {
      return SymmetricEigen.of(matrix);
    }
    return ArrayScope.call(
        () -> {
          Matrix.Eigen eigen = Torch.CPU.place(matrix).eigen();
          return new Matrix.Eigen(eigen.values().toHost(), eigen.vectors().toHost());
        });
  }

  static Matrix eigenvalues(HostMatrix matrix) {
    return matrix.rows <= LARGEST_JAVA_EIGEN
        ? SymmetricEigen.valuesOf(matrix)
        : ArrayScope.call(() -> Torch.CPU.place(matrix).eigenvalues().toHost());
  }

  static Matrix.Moments moments(
      HostMatrix samples, double[] center, double[] scale, double[] weights, boolean mirrored) {
    int cols = samples.cols;
    int groups = (long) samples.rows * cols < 1 << 16 ? 1 : MOMENT_GROUPS;
    Matrix.Moments quick =
        FloatKernels.suit(samples.dataType(), cols)
            ? FloatKernels.moments(samples, center, scale, weights, mirrored ? 2 : 1, groups)
            : null;
    if (quick != null) {
      return quick;
    }
    double[] inverse = new double[cols];
    Arrays.setAll(inverse, i -> 1 / scale[i]);
    HostMatrix firsts = HostMatrix.allocate(groups, cols, DataType.FLOAT64);
    HostMatrix seconds = HostMatrix.allocate(groups, cols, DataType.FLOAT64);
    Parallel.over(
        groups,
        (long) samples.rows * cols / groups / 2,
        (from, to) -> {
          double[] row = new double[cols];
          for (int group = from; group < to; group++) {
            double[] firstSum = new double[cols];
            double[] secondSum = new double[cols];
            for (int i = (int) ((long) samples.rows * group / groups);
                i < samples.rows * (group + 1L) / groups;
                i++) {
              samples.readRow(i, row);
              accumulate(row, center, inverse, weights[i], firstSum, secondSum);
            }
            firsts.writeRow(group, firstSum);
            seconds.writeRow(group, secondSum);
          }
        });
    return new Matrix.Moments(firsts.columnSums(), seconds.columnSums());
  }

  private static void accumulate(
      double[] row,
      double[] center,
      double[] inverse,
      double weight,
      double[] firstSum,
      double[] secondSum) {
    for (int i = 0; i < row.length; i++) {
      row[i] = (row[i] - center[i]) * inverse[i];
    }
    for (int i = 0; i < row.length; i++) {
      firstSum[i] += weight * row[i];
    }
    for (int i = 0; i < row.length; i++) {
      secondSum[i] += weight * row[i] * row[i];
    }
  }

  static final class Torch {
    static final Backend CPU = new DeviceBackend(Device.cpu());
  }
}
