package dev.evobook.internal.matrix;

import java.util.List;

/** The stretches of equal rows in sorted columns. Each result has one number for each row. */
public final class EqualStretches {
  private final Backend backend;
  private final int size;
  private final Matrix starts;

  /** A row continues a run if it equals the one above in every column; here NaN equals NaN. */
  public EqualStretches(List<Matrix> columns) {
    backend = columns.get(0).backend();
    size = columns.get(0).rows();
    Matrix continues = backend.range(size).greater(0);
    for (Matrix column : columns) {
      Matrix above =
          size == 0 ? column : column.rowRange(0, 1).concat(column.rowRange(0, size - 1));
      continues =
          continues.mul(column.isNumber().select(column.equalTo(above), above.isNumber().not()));
    }
    starts = continues.not();
  }

  public EqualStretches(Matrix column) {
    this(List.of(column));
  }

  /** 1 where a run starts, and 0 elsewhere. */
  public Matrix starts() {
    return starts;
  }

  /** The number of the row's run, from 0. */
  public Matrix numbers() {
    return starts.runningSums().sub(1);
  }

  /** The first row of the row's run. */
  public Matrix firsts() {
    return starts.nonzero().take(numbers());
  }

  /** The last row of the row's run. */
  public Matrix lasts() {
    return starts.nonzero().concat(backend.row(size)).take(starts.runningSums()).sub(1);
  }

  /** How many rows of its run are above the row. */
  public Matrix places() {
    return backend.range(size).sub(firsts());
  }

  /**
   * A column's sum over the row's run. Adding by doubling rounds the same in every run on a GPU.
   */
  public Matrix sums(Matrix values) {
    Matrix rows = backend.range(size);
    Matrix places = places();
    Matrix sums = values;
    double deepest = places.largest();
    for (int reach = 1; reach <= deepest; reach *= 2) {
      sums = places.less(reach).select(sums, sums.add(sums.take(rows.sub(reach).max(0))));
    }
    return sums.take(lasts());
  }
}
