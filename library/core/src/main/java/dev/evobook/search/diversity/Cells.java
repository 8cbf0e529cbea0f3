package dev.evobook.search.diversity;

import dev.evobook.internal.state.State;
import java.util.Arrays;
import java.util.BitSet;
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

  /** The cell of a point, the nearest if it is outside the grid, or -1 if a feature is NaN. */
  int of(double[] point) {
    int cell = 0;
    for (int feature = 0; feature < bins.length; feature++) {
      if (Double.isNaN(point[feature])) {
        return -1;
      }
      double low = bounds[2 * feature];
      double place = (point[feature] - low) * bins[feature] / (bounds[2 * feature + 1] - low);
      cell = cell * bins[feature] + (int) Math.max(0, Math.min(bins[feature] - 1, place));
    }
    return cell;
  }

  /** The share of one feature's bins in which any of the cells lies. */
  double shareOfBins(int feature, int[] cells) {
    int stride = Arrays.stream(bins, feature + 1, bins.length).reduce(1, (a, b) -> a * b);
    BitSet reached = new BitSet();
    for (int cell : cells) {
      reached.set(cell / stride % bins[feature]);
    }
    return (double) reached.cardinality() / bins[feature];
  }

  Cells visit(State state) {
    return new Cells(state.integers("bins", bins), state.numbers("bounds", bounds));
  }
}
