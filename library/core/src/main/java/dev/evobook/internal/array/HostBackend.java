package dev.evobook.internal.array;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;

/** Matrices on the Java heap. */
final class HostBackend extends Backend {
  static final HostBackend INSTANCE = new HostBackend();

  private HostBackend() {}

  @Override
  public Matrix place(Matrix matrix) {
    return matrix.toHost();
  }

  @Override
  public Matrix read(NDArray array, int rows, int cols) {
    return Transfer.toHost(array, rows, cols);
  }

  @Override
  public Matrix gaussian(long seed, int rows, int cols) {
    Draw draw = Draw.gaussian(seed, cols);
    return draw.rows(0, rows).drawnBy(draw);
  }

  @Override
  public Matrix uniform(long seed, int rows, int cols) {
    return uniform(seed, rows, filled(1, cols, 0), filled(1, cols, 1), DataType.FLOAT64);
  }

  @Override
  public Matrix uniform(long seed, int rows, Matrix low, Matrix range, DataType type) {
    return HostSampling.uniform(seed, rows, low.toHost().doubles(), range.toHost().doubles(), type);
  }

  @Override
  public Matrix sample(
      long seed, int rows, Matrix center, Matrix scale, boolean mirrored, DataType type) {
    Draw draw =
        Draw.diagonal(seed, center.toHost().doubles(), scale.toHost().doubles(), mirrored, type);
    return draw.rows(0, rows).drawnBy(draw);
  }
}
