package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Long rows and the cheap steps that are yet to be applied to them. A sum over each row does them
 * all in one pass, where PyTorch would write an array of the population's size for each.
 *
 * @param rank 1 for a single solution
 */
record FusedRows(HostMatrix source, int rank, List<Step> steps) implements HeapContent {
  enum Kind {
    ADD,
    MUL,
    SQUARE,
    ABS
  }

  /** The operand has the length and type of a row, for the kinds that use it. */
  record Step(Kind kind, HostMatrix operand) {}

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
    return function == Unary.ABS ? then(Kind.ABS, source) : null;
  }

  @Override
  public FusedRows square() {
    return then(Kind.SQUARE, source);
  }

  @Override
  public @Nullable FusedRows combine(Binary function, SmallValues other) {
    boolean fits =
        other.rank() == 0
            || (other.rank() == 1 && other.size() == source.cols && other.type() == type());
    if (!fits || (function != Binary.ADD && function != Binary.SUB && function != Binary.MUL)) {
      return null;
    }
    Matrix signs = Backend.host().filled(1, source.cols, function == Binary.SUB ? -1 : 1);
    return then(
        function == Binary.MUL ? Kind.MUL : Kind.ADD,
        signs.mul(other.matrix()).toHost().toType(type()));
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
        source.rows,
        source.cols / 2,
        (from, to) -> {
          Object row = HeapLimit.allocate(1, source.cols, type());
          for (int i = from; i < to; i++) {
            System.arraycopy(source.store, i * source.cols, row, 0, source.cols);
            sums[i] = row instanceof float[] floats ? sumOf(floats) : sumOf((double[]) row);
          }
        });
    int newRank = keepDims ? rank : rank - 1;
    int rows = newRank == 2 ? sums.length : 1;
    return new SmallValues(
        HostMatrix.wrap(rows, sums.length / rows, sums).toType(type()), newRank, type());
  }

  private FusedRows then(Kind kind, HostMatrix operand) {
    List<Step> longer = new ArrayList<>(steps);
    longer.add(new Step(kind, operand));
    return new FusedRows(source, rank, longer);
  }

  private double sumOf(double[] row) {
    for (Step step : steps) {
      switch (step.kind) {
        case ADD -> HostElementwise.apply(Binary.ADD, row, step.operand.doubles(), row);
        case MUL -> HostElementwise.apply(Binary.MUL, row, step.operand.doubles(), row);
        case SQUARE -> HostElementwise.apply(Binary.MUL, row, row, row);
        case ABS -> Arrays.setAll(row, i -> Math.abs(row[i]));
      }
    }
    // Two sums, so that an addition need not wait for the one before.
    double even = row.length % 2 == 0 ? 0 : row[row.length - 1];
    double odd = 0;
    for (int i = 1; i < row.length; i += 2) {
      even += row[i - 1];
      odd += row[i];
    }
    return even + odd;
  }

  private double sumOf(float[] row) {
    for (Step step : steps) {
      switch (step.kind) {
        case ADD -> FloatKernels.add(row, (float[]) step.operand.store);
        case MUL -> FloatKernels.multiply(row, (float[]) step.operand.store);
        case SQUARE -> FloatKernels.multiply(row, row);
        case ABS -> FloatKernels.abs(row);
      }
    }
    return FloatKernels.sum(row);
  }
}
