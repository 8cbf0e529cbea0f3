package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Long rows and the cheap steps that are yet to be applied to them. A sum over each row does them
 * all in one pass, where PyTorch would write an array of the population's size for each.
 *
 * @param rank 1 for a single solution
 */
record FusedRows(HostMatrix source, int rank, Formula formula) implements HeapContent {
  /** The tiles of a longer formula would not fit into the cache. */
  private static final int MOST_STEPS = 32;

  private static final int TILE_VALUES = 1024;

  @Override
  public Shape shape() {
    return rank == 2 ? new Shape(source.rows, source.cols) : new Shape(source.cols);
  }

  @Override
  public DataType type() {
    return source.dataType();
  }

  @Override
  public @Nullable FusedRows map(Unary function) {
    return Formula.Mapped.covers(function, type())
        ? with(new Formula.Mapped(function, formula))
        : null;
  }

  @Override
  public @Nullable FusedRows combine(Binary function, HeapContent other) {
    Formula right = null;
    if (other instanceof FusedRows rows && rows.source == source && rows.rank == rank) {
      right = rows.formula;
    } else if (other instanceof SmallValues values
        && (values.rank() == 0
            || (values.rank() == 1 && values.size() == source.cols && values.type() == type()))) {
      right = new Formula.Constant(values.matrix());
    }
    return right == null ? null : with(new Formula.Combined(function, formula, right));
  }

  @Override
  public @Nullable SmallValues reduce(Binary function, int @Nullable [] axes, boolean keepDims) {
    boolean overRows =
        axes == null ? rank == 1 : axes.length == 1 && (axes[0] == -1 || axes[0] == rank - 1);
    if (function != Binary.ADD || !overRows) {
      return null;
    }
    double[] sums = new double[source.rows];
    Parallel.over(
        source.rows, source.cols * (formula.size() + 3L) / 8, (from, to) -> sum(from, to, sums));
    int newRank = keepDims ? rank : rank - 1;
    int rows = newRank == 2 ? sums.length : 1;
    return new SmallValues(
        HostMatrix.wrap(rows, sums.length / rows, sums).toType(type()), newRank, type());
  }

  private @Nullable FusedRows with(Formula longer) {
    return longer.size() > MOST_STEPS ? null : new FusedRows(source, rank, longer);
  }

  private void sum(int from, int to, double[] sums) {
    int cols = source.cols;
    HostMatrix tile =
        HostMatrix.allocate(Math.max(1, Math.min(to - from, TILE_VALUES / cols)), cols, type());
    Supplier<Object> steps = formula.on(tile);
    boolean byEighths = cols >= TILE_VALUES && type() == DataType.FLOAT32;
    float[][] spare = new float[2][byEighths ? cols / 8 : 0];
    for (int first = from; first < to; first += tile.rows) {
      int rows = Math.min(tile.rows, to - first);
      System.arraycopy(source.store, first * cols, tile.store, 0, rows * cols);
      Object terms = steps.get();
      if (byEighths) {
        sums[first] = FloatElementwise.sumByEighths((float[]) terms, spare[0], spare[1]);
        continue;
      }
      for (int row = 0; row < rows; row++) {
        sums[first + row] =
            terms instanceof float[] floats
                ? FloatElementwise.sum(floats, row * cols, (row + 1) * cols)
                : sum((double[]) terms, row * cols, (row + 1) * cols);
      }
    }
  }

  /** Two sums, so that an addition need not wait for the one before. */
  private static double sum(double[] values, int from, int to) {
    double even = (to - from) % 2 == 0 ? 0 : values[to - 1];
    double odd = 0;
    for (int i = from + 1; i < to; i += 2) {
      even += values[i - 1];
      odd += values[i];
    }
    return even + odd;
  }
}
