package dev.evobook.internal.matrix;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.ArrayScope;

/** Shapes in the words of messages. */
public final class Shapes {
  private Shapes() {}

  public static String describe(Shape shape) {
    return shape.dimension() == 0 ? "a scalar" : "shape " + shape;
  }

  /** Whether the shape is (rows, cols), or (rows) where one column is wanted. */
  public static boolean fits(Shape shape, int rows, int cols) {
    long[] sizes = shape.getShape();
    return sizes.length == 2
        ? sizes[0] == rows && sizes[1] == cols
        : sizes.length == 1 && sizes[0] == rows && cols == 1;
  }

  /** The values of any array, row-major. */
  public static double[] flatten(NDArray array) {
    return Transfer.toHost(array, 1, Math.toIntExact(ArrayScope.requireLive(array).size()))
        .doubles();
  }
}
