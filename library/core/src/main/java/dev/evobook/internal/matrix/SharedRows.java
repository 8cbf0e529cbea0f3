package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import java.util.ArrayList;
import java.util.List;

/**
 * Immutable rows of which a few change at a time. On the heap each row has an array of its own, so
 * that a changed shelf shares the others with the earlier one.
 */
public sealed interface SharedRows {
  static SharedRows empty(Backend backend, int cols, DataType type) {
    return backend == Backend.host()
        ? new Separate(List.of(), cols, type)
        : new Whole(backend.filled(0, cols, 0).toType(type).retain());
  }

  /**
   * A shelf with other rows at the distinct indices, and then further rows. It outlives the step.
   */
  SharedRows with(Matrix indices, Matrix replacement, Matrix further);

  Matrix take(Matrix indices);

  /** It needs no scope. */
  Matrix all();

  /** One matrix, on a device. */
  record Whole(Matrix all) implements SharedRows {
    @Override
    public SharedRows with(Matrix indices, Matrix replacement, Matrix further) {
      return new Whole(all.withRows(indices, replacement).concat(further).retain());
    }

    @Override
    public Matrix take(Matrix indices) {
      return all.takeRows(indices);
    }
  }

  /** One matrix for each row. */
  record Separate(List<Matrix> rows, int cols, DataType type) implements SharedRows {
    @Override
    public SharedRows with(Matrix indices, Matrix replacement, Matrix further) {
      List<Matrix> changed = new ArrayList<>(rows);
      for (int i = 0; i < indices.rows(); i++) {
        changed.set((int) indices.at(i), replacement.rowRange(i, i + 1));
      }
      for (int i = 0; i < further.rows(); i++) {
        changed.add(further.rowRange(i, i + 1));
      }
      return new Separate(changed, cols, type);
    }

    @Override
    public Matrix take(Matrix indices) {
      HostMatrix taken = HostMatrix.allocate(indices.rows(), cols, type);
      for (int i = 0; i < indices.rows(); i++) {
        taken.writeRows(new int[] {i}, rows.get((int) indices.at(i)));
      }
      return taken;
    }

    @Override
    public Matrix all() {
      return take(Backend.host().range(rows.size()));
    }
  }
}
