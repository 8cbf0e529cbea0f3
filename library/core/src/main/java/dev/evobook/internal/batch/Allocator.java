package dev.evobook.internal.batch;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;

/** Makes one problem's arrays: in its data type, on its device and in its managers. */
public record Allocator(DataType dataType, Backend backend, Arena arena) {
  /** With managers of its own. */
  public static Allocator on(Device device, DataType dataType, Backend backend) {
    return new Allocator(dataType, backend, new Arena(device));
  }

  /** A copy that belongs to the open scope, in the matrix's own data type. */
  public NDArray scoped(Matrix matrix, long... shape) {
    return matrix.toArray(arena.manager(), arena.device(), new Shape(shape));
  }

  /** A copy for a user, freed when dropped. */
  public NDArray handOut(Matrix matrix, long... shape) {
    return ArrayScope.call(() -> Reclaimer.adopt(scoped(matrix.toType(dataType), shape)));
  }
}
