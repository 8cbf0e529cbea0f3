package dev.evobook.internal.batch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;

/** Checks the shapes of what users write into a batch. */
public final class Inputs {
  private Inputs() {}

  public static HostMatrix table(String what, double[][] table, int rows, int cols) {
    if (table.length != rows) {
      throw new IllegalArgumentException(
          what + " needs " + Text.count(rows, "row") + ", but got " + table.length + ".");
    }
    HostMatrix matrix = HostMatrix.allocate(rows, cols, DataType.FLOAT64);
    for (int row = 0; row < rows; row++) {
      if (Checks.present("Row " + row, table[row]).length != cols) {
        throw new IllegalArgumentException(
            what
                + " needs "
                + Text.count(cols, "value")
                + " a row, but row "
                + row
                + " has "
                + table[row].length
                + ".");
      }
      matrix.writeRow(row, table[row]);
    }
    return matrix;
  }

  public static double[] vector(String what, double[] values, int length) {
    if (values.length != length) {
      throw new IllegalArgumentException(
          what + " needs " + Text.count(length, "value") + ", but got " + values.length + ".");
    }
    return values.clone();
  }

  public static NDArray table(String what, NDArray array, int rows, int cols) {
    if (!Shapes.fits(ArrayScope.requireLive(array).getShape(), rows, cols)) {
      throw wrongShape(
          what, new Shape(rows, cols) + (cols == 1 ? " or " + new Shape(rows) : ""), array);
    }
    return array;
  }

  public static NDArray vector(String what, NDArray array, int length) {
    if (ArrayScope.requireLive(array).size() != length || array.getShape().dimension() > 1) {
      throw wrongShape(what, new Shape(length).toString(), array);
    }
    return array;
  }

  private static IllegalArgumentException wrongShape(String what, String wanted, NDArray array) {
    return new IllegalArgumentException(
        what + " needs shape " + wanted + ", but got " + Shapes.describe(array.getShape()) + ".");
  }
}
