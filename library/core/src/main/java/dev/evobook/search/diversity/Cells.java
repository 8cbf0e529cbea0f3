package dev.evobook.search.diversity;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import java.util.Arrays;
import java.util.Locale;

/** A grid over the features. Cells are numbered row-major, the first feature slowest. */
final class Cells {
  /** Every step copies one number for each cell. */
  private static final int MOST = 10_000_000;

  private final int[] bins;
  private final double[] bounds;
  private final int count;

  /** Takes over the arrays; {@code bounds} has the low and the high end of each feature in turn. */
  Cells(int[] bins, double[] bounds) {
    double product = Arrays.stream(bins).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (product > MOST) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "The bins %s make %,.0f cells, but an archive holds at most %,d: use fewer bins or fewer features.",
              Arrays.toString(bins),
              product,
              MOST));
    }
    this.bins = bins;
    this.bounds = bounds;
    this.count = (int) product;
  }

  int count() {
    return count;
  }

  int features() {
    return bins.length;
  }

  int[] shape() {
    return bins.clone();
  }

  double[] bounds() {
    return bounds.clone();
  }

  /**
   * The cell of each row's point, the nearest if it is outside the grid, or -1 if a feature is NaN.
   */
  Matrix of(Matrix points, DataType type) {
    Matrix cells = points.backend().row(0);
    for (int feature = 0; feature < bins.length; feature++) {
      double low = bounds[2 * feature];
      double high = bounds[2 * feature + 1];
      // An edge such as 0.29 belongs to the bin above it, also where it has been rounded down.
      double rounding =
          (type == DataType.FLOAT32 ? 0x1p-23 : 0x1p-50) * Math.max(Math.abs(low), Math.abs(high));
      double slack = Math.min(0.01, rounding / (high - low) * bins[feature]);
      Matrix places = points.column(feature).sub(low).div(high - low).mul(bins[feature]).add(slack);
      cells = cells.mul(bins[feature]).add(places.min(bins[feature] - 1).max(0).floor());
    }
    return cells.isNumber().select(cells, -1);
  }

  /** The share of one feature's bins in which any of the cells lies. */
  double shareOfBins(int feature, Matrix cells) {
    int stride = Arrays.stream(bins, feature + 1, bins.length).reduce(1, (a, b) -> a * b);
    Matrix reached = cells.div(stride).floor().remainder(bins[feature]);
    Backend backend = cells.backend();
    return backend
            .filled(bins[feature], 1, 0)
            .with(reached, backend.filled(cells.rows(), 1, 1))
            .sum()
        / bins[feature];
  }

  Cells visit(State state) {
    return new Cells(state.integers("bins", bins), state.numbers("bounds", bounds));
  }
}
