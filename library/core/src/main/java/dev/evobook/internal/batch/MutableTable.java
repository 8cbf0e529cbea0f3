package dev.evobook.internal.batch;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.GuardedArray;
import dev.evobook.internal.memory.Reclaimer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table of numbers that can change. It shares an immutable matrix until it is written to, and
 * moves into an NDArray for good once a user asks for live storage. Callers hold a scope open.
 */
final class MutableTable {
  /** Up to this size, reading one cell on a device fetches all, since the others tend to follow. */
  private static final int LARGEST_MIRROR = 1 << 20;

  private final Backend backend;
  private final Arena arena;
  private final DataType type;
  private final int rows;
  private final int cols;
  private @Nullable Matrix held;
  private boolean exclusive;
  private @Nullable HostMatrix mirror;
  private @Nullable NDArray live;

  MutableTable(Matrix initial, Backend backend, Arena arena) {
    this.backend = backend;
    this.arena = arena;
    this.type = initial.dataType();
    this.rows = initial.rows();
    this.cols = initial.cols();
    this.held = backend.place(initial).retain();
  }

  int cols() {
    return cols;
  }

  /** A copy of some rows, or of all for null. */
  Matrix read(int @Nullable [] indices) {
    if (held == null) {
      return indices == null
          ? backend.read(live(), rows, cols)
          : backend.read(live().gather(index(indices), 0), indices.length, cols);
    }
    exclusive &= indices != null;
    return indices == null ? held : held.takeRows(indices);
  }

  double get(int row, int col) {
    Objects.checkIndex(col, cols);
    if (held instanceof HostMatrix host) {
      return host.get(row, col);
    } else if (held == null || (long) rows * cols > LARGEST_MIRROR) {
      return ArrayScope.call(() -> read(new int[] {row}).at(col));
    } else if (mirror == null) {
      mirror = held.toHost();
    }
    return mirror.get(row, col);
  }

  void write(int @Nullable [] indices, Matrix values) {
    mirror = null;
    if (held != null && indices == null) {
      held = backend.place(values).toType(type).retain();
      exclusive = false;
    } else if (held instanceof HostMatrix host && indices != null) {
      HostMatrix own = exclusive ? host : host.copy();
      own.writeRows(indices, values);
      held = own;
      exclusive = true;
    } else if (values.rows() > 0 && cols > 0) {
      NDArray source =
          values
              .toType(type)
              .toArray(arena.manager(), arena.device(), new Shape(values.rows(), cols));
      live()
          .set(
              indices == null
                  ? new NDIndex("...")
                  : new NDIndex(
                      "{}", arena.manager().create(indices).toType(DataType.INT64, false)),
              source);
    }
  }

  void fill(int @Nullable [] indices, double value) {
    if (cols > 0) {
      write(indices, backend.filled(indices == null ? rows : indices.length, cols, value));
    }
  }

  /** An array that shares the storage. Closing it does the grid no harm. */
  GuardedArray alias(NDIndex part) {
    return Reclaimer.adopt(GuardedArray.takeOver(live().get(part), arena.manager()), 0);
  }

  private NDArray live() {
    if (live == null) {
      live =
          Reclaimer.adopt(
              Objects.requireNonNull(held)
                  .toArray(arena.manager(), arena.device(), new Shape(rows, cols)));
      held = null;
    }
    return live;
  }

  private NDArray index(int[] indices) {
    return arena
        .manager()
        .create(indices)
        .toType(DataType.INT64, false)
        .reshape(indices.length, 1)
        .broadcast(indices.length, cols);
  }
}
