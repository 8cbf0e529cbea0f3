package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks and places the elements of matrices on the heap. */
final class HostIndexing {
  private HostIndexing() {}

  /** Null unless all the parts are on the heap. The result has the first one's type. */
  static @Nullable HostMatrix stack(List<Matrix> parts) {
    int rows = 0;
    for (Matrix part : parts) {
      if (!(part instanceof HostMatrix)) {
        return null;
      }
      rows = Math.addExact(rows, part.rows);
    }
    HostMatrix all = HostMatrix.allocate(rows, parts.get(0).cols, parts.get(0).dataType());
    int at = 0;
    for (Matrix part : parts) {
      int size = part.rows * all.cols;
      System.arraycopy(part.toHost().toType(all.dataType()).store, 0, all.store, at, size);
      at += size;
    }
    return all;
  }

  static HostMatrix column(HostMatrix matrix, int index) {
    if (matrix.cols == 1) {
      return matrix.toType(DataType.FLOAT64);
    }
    double[] values = new double[matrix.rows];
    for (int row = 0; row < values.length; row++) {
      values[row] = matrix.get(row, index);
    }
    return HostMatrix.wrap(values.length, 1, values);
  }

  static HostMatrix takeRows(HostMatrix matrix, int[] indices) {
    int cols = matrix.cols;
    HostMatrix taken = HostMatrix.allocate(indices.length, cols, matrix.dataType());
    // Evals are this narrow, and a call for each row would cost more than the copy.
    if (cols == 0) {
      return taken;
    } else if (cols == 1 && matrix.store instanceof double[] values) {
      gather(values, indices, taken.doubles());
      return taken;
    } else if (cols == 2 && matrix.store instanceof double[] values) {
      double[] target = taken.doubles();
      for (int i = 0; i < indices.length; i++) {
        target[2 * i] = values[2 * indices[i]];
        target[2 * i + 1] = values[2 * indices[i] + 1];
      }
      return taken;
    }
    Parallel.over(
        indices.length,
        nanosToCopy(cols),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            System.arraycopy(matrix.store, indices[i] * cols, taken.store, i * cols, cols);
          }
        });
    return taken;
  }

  /** Null unless all the parts are on the heap and of one type. */
  static @Nullable HostMatrix takeRows(List<Matrix> parts, int[] indices) {
    Matrix first = parts.get(0);
    HostMatrix[] hosts = new HostMatrix[parts.size()];
    for (int part = 0; part < hosts.length; part++) {
      if (!(parts.get(part) instanceof HostMatrix host) || host.dataType() != first.dataType()) {
        return null;
      }
      hosts[part] = host;
    }
    HostMatrix taken = HostMatrix.allocate(indices.length, first.cols, first.dataType());
    Parallel.over(
        indices.length,
        nanosToCopy(first.cols),
        (from, to) -> {
          for (int i = from; i < to; i++) {
            int part = 0;
            int row = indices[i];
            while (row >= hosts[part].rows) {
              row -= hosts[part++].rows;
            }
            System.arraycopy(
                hosts[part].store, row * first.cols, taken.store, i * first.cols, first.cols);
          }
        });
    return taken;
  }

  static HostMatrix take(HostMatrix matrix, HostMatrix positions) {
    int[] places = positions.asIndices();
    double[] taken = new double[places.length];
    if (matrix.store instanceof double[] values) {
      gather(values, places, taken);
    } else {
      Arrays.setAll(taken, i -> matrix.at(places[i]));
    }
    return HostMatrix.wrap(positions.rows, positions.cols, taken);
  }

  static HostMatrix put(HostMatrix matrix, HostMatrix positions, HostMatrix replacement) {
    double[] values = matrix.doubles();
    int[] places = positions.asIndices();
    double[] source = replacement.doubles();
    for (int i = 0; i < places.length; i++) {
      values[places[i]] = source[i];
    }
    return HostMatrix.wrap(matrix.rows, matrix.cols, values);
  }

  static HostMatrix nonzero(HostMatrix mask) {
    double[] flags = mask.doubles();
    int[] positions = new int[flags.length];
    int count = 0;
    for (int i = 0; i < flags.length; i++) {
      positions[count] = i;
      count += flags[i] != 0 ? 1 : 0;
    }
    return HostMatrix.ofIndices(Arrays.copyOf(positions, count));
  }

  static HostMatrix runningSums(HostMatrix column) {
    double[] sums = column.toDoubles();
    for (int i = 1; i < sums.length; i++) {
      sums[i] += sums[i - 1];
    }
    return HostMatrix.wrap(sums.length, 1, sums);
  }

  private static void gather(double[] values, int[] places, double[] taken) {
    for (int i = 0; i < places.length; i++) {
      taken[i] = values[places[i]];
    }
  }

  private static long nanosToCopy(int cols) {
    return 20L + cols / 2;
  }
}
