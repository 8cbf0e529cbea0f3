package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.GuardedArray;
import dev.evobook.internal.memory.Reclaimer;

/**
 * A tensor that carries one large argument after another to a function on the CPU. Fresh memory of
 * that size would cost a page fault for every 4 KB. Nothing that outlives the call can depend on
 * it, because kept and returned arrays get storage of their own.
 */
public final class Staging {
  private static final long WORTHWHILE_VALUES = 1 << 15;

  private Staging() {}

  /** Users' code on an array. */
  public interface Use {
    Matrix apply(NDArray argument) throws Exception;
  }

  public static boolean suits(Matrix rows, Device device) {
    return rows instanceof HostMatrix
        && !device.isGpu()
        && (long) rows.rows * rows.cols >= WORTHWHILE_VALUES;
  }

  /** Calls {@code use} on a copy of the rows. The caller holds a scope open. */
  public static Matrix lend(HostMatrix rows, Shape shape, Arena arena, Use use) throws Exception {
    NDManager manager = arena.managerOn(Device.cpu());
    NDArray tensor = arena.spare().getAndSet(null);
    if (tensor == null
        || !tensor.getShape().equals(shape)
        || tensor.getDataType() != rows.dataType()) {
      tensor = Reclaimer.adopt(rows.toArray(manager, Device.cpu(), shape));
    } else {
      Transfer.fill(tensor, rows);
    }
    try {
      return use.apply(GuardedArray.takeOver(tensor.stopGradient(), manager));
    } finally {
      arena.spare().set(tensor);
    }
  }
}
