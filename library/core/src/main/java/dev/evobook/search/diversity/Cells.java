package dev.evobook.search.diversity;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.history.Tensor;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Text;
import dev.evobook.status.Status;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A grid over the features. Cells are numbered row-major, the first feature slowest. */
final class Cells {
  /** Every step copies one number for each cell. */
  private static final int MOST = 10_000_000;

  private static final String LOGARITHMIC = "feature_is_log";

  private final int[] bins;
  private final double[] bounds;

  /** 1 for each feature whose bins have equal ratios, and 0 where they have equal widths. */
  private final int[] logarithmic;

  private final int count;

  /** Takes over the arrays; {@code bounds} has the low and the high end of each feature in turn. */
  Cells(int[] bins, double[] bounds, int[] logarithmic) {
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
    this.logarithmic = logarithmic;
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
      Matrix values = points.column(feature);
      double size = Math.max(Math.abs(low), Math.abs(high));
      if (logarithmic[feature] != 0) {
        values = values.max(low).log();
        low = Math.log(low);
        high = Math.log(high);
        size = 1 + Math.max(Math.abs(low), Math.abs(high));
      }
      // An edge such as 0.29 belongs to the bin above it, also where it has been rounded down.
      double rounding = (type == DataType.FLOAT32 ? 0x1p-23 : 0x1p-50) * size;
      double slack = Math.min(0.01, rounding / (high - low) * bins[feature]);
      Matrix places = values.sub(low).div(high - low).mul(bins[feature]).add(slack);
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
    return new Cells(
        state.integers("bins", bins),
        state.numbers("bounds", bounds),
        state.has("logarithmic")
            ? state.integers("logarithmic", logarithmic)
            : new int[bins.length]);
  }

  void describe(StatusEntries status) {
    status.array("feature_bounds", Tensor.of(Backend.host().row(bounds()), features(), 2));
    if (Arrays.stream(logarithmic).sum() > 0) {
      status.vector(
          LOGARITHMIC, Backend.host().row(Arrays.stream(logarithmic).asDoubleStream().toArray()));
    }
  }

  /** The grid that a status describes. */
  static Cells of(Status status) {
    int[] bins = status.shape("archive_rows");
    double[] flags = status.has(LOGARITHMIC) ? status.vector(LOGARITHMIC) : new double[bins.length];
    return new Cells(
        bins,
        status.vector("feature_bounds"),
        Arrays.stream(flags).mapToInt(flag -> (int) flag).toArray());
  }

  boolean isSameAs(Cells other) {
    return Arrays.equals(bins, other.bins) && Arrays.equals(bounds, other.bounds);
  }

  @Override
  public String toString() {
    return IntStream.range(0, bins.length)
        .mapToObj(
            i ->
                Text.count(bins[i], "bin")
                    + " from "
                    + Text.number(bounds[2 * i])
                    + " to "
                    + Text.number(bounds[2 * i + 1]))
        .collect(Collectors.joining(" by "));
  }
}
