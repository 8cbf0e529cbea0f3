package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.NDScope;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.GuardedArray;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * An immutable two-dimensional array: the one type in which algorithms are written.
 *
 * <p>It is the seam between them and the hardware. A {@link DeviceMatrix} is an NDArray on any
 * device; a {@link HostMatrix} is the tuned CPU version. Elementwise operations broadcast rows,
 * columns and scalars. A point is a row, and what each solution has one of is a column. Indices and
 * truth values (1 or 0) are matrices too, so that choosing among solutions needs no trip to the
 * host. An operation with any operand on a device happens there. Arithmetic gives FLOAT64, so
 * FLOAT32 is how populations are stored, not how distributions are updated.
 */
public abstract sealed class Matrix permits HostMatrix, DeviceMatrix {
  final int rows;
  final int cols;

  Matrix(int rows, int cols) {
    this.rows = rows;
    this.cols = cols;
  }

  /** Eigenvalues in rising order as a row, and the eigenvectors as columns. */
  public record Eigen(Matrix values, Matrix vectors) {}

  /** Two weighted sums over the rows of a matrix; see {@link #moments}. */
  public record Moments(Matrix first, Matrix second) {}

  public final int rows() {
    return rows;
  }

  public final int cols() {
    return cols;
  }

  public abstract Backend backend();

  public abstract DataType dataType();

  public abstract Matrix toType(DataType type);

  public abstract HostMatrix toHost();

  /** A new array with these values, which belongs to the open scope or else to the manager. */
  public abstract GuardedArray toArray(NDManager manager, Device device, Shape shape);

  /** Lets this matrix outlive the step that made it. The searcher does so for visited state. */
  public abstract Matrix retain();

  abstract Matrix map(Unary function);

  abstract Matrix combine(Binary function, Matrix other);

  /** Folds with ADD, MIN or MAX down each column (axis 0) or along each row (axis 1). */
  abstract Matrix reduce(Binary function, int axis);

  /** Takes {@code chosen} where this is not 0, and {@code otherwise} where it is. */
  public abstract Matrix select(Matrix chosen, Matrix otherwise);

  public abstract Matrix matmul(Matrix other);

  public abstract Matrix transpose();

  public abstract Matrix reshape(int rows, int cols);

  /** The decomposition of a symmetric matrix with finite entries. */
  public abstract Eigen eigen();

  /** The values of {@link #eigen}, for a third of the work. */
  public abstract Matrix eigenvalues();

  public abstract Matrix takeRows(int... indices);

  public abstract Matrix takeRows(Matrix indices);

  /** The rows from {@code from} up to, not including, {@code to}. */
  public abstract Matrix rowRange(int from, int to);

  public abstract Matrix column(int index);

  /** A copy in which the rows at the distinct {@code indices} are those of {@code replacement}. */
  public abstract Matrix withRows(Matrix indices, Matrix replacement);

  /** This matrix with the rows of {@code below} appended, in this one's data type. */
  public abstract Matrix concat(Matrix below);

  /** The elements at row-major positions, in the shape of these. */
  public abstract Matrix take(Matrix positions);

  /**
   * A copy with other elements at row-major positions. One that repeats must get the same value.
   */
  public abstract Matrix with(Matrix positions, Matrix replacement);

  /**
   * As {@link #with}, but it may reuse this storage: only for a matrix that nobody else has seen.
   */
  public Matrix overwritten(Matrix positions, Matrix replacement) {
    return with(positions, replacement);
  }

  /** The row-major positions of the elements that are not 0, as a rising column. */
  public abstract Matrix nonzero();

  /** Each element of a column of whole numbers plus all above it. */
  public abstract Matrix runningSums();

  /** The element at a row-major position. From a device, only this number crosses. */
  public abstract double at(int position);

  /** The rows of all parts. Joining by halves copies no row more than a few times. */
  public static Matrix stack(List<Matrix> parts) {
    HostMatrix inOnePass = parts.size() > 2 ? HostIndexing.stack(parts) : null;
    if (inOnePass != null) {
      return inOnePass;
    }
    int half = parts.size() / 2;
    return half == 0
        ? parts.get(0)
        : stack(parts.subList(0, half)).concat(stack(parts.subList(half, parts.size())));
  }

  /** Some rows of the {@link #stack} of these parts, which need not be made for that. */
  public static Matrix takeRows(List<Matrix> parts, Matrix indices) {
    HostMatrix taken =
        indices instanceof HostMatrix host ? HostIndexing.takeRows(parts, host.asIndices()) : null;
    return taken != null ? taken : stack(parts).takeRows(indices);
  }

  /**
   * Makes a new matrix, and frees at once the arrays that were made on the way. Otherwise they last
   * until the step ends.
   */
  public static Matrix tidily(Supplier<Matrix> work) {
    Matrix result =
        ArrayScope.call(
            () -> {
              Matrix made = work.get();
              if (made instanceof DeviceMatrix onDevice) {
                NDScope.unregister(onDevice.array);
              }
              return made;
            });
    if (result instanceof DeviceMatrix onDevice) {
      NDScope.register(onDevice.array);
    }
    return result;
  }

  /** Columns side by side, in a matrix of this many rows. There may be none. */
  public static Matrix ofColumns(int rows, List<Matrix> columns) {
    return columns.isEmpty()
        ? Backend.host().filled(rows, 0, 0)
        : stack(columns).reshape(columns.size(), rows).transpose();
  }

  /**
   * The rows of this column by rising value, then by the further columns. NaN is last, and equals
   * keep their order.
   */
  public final Matrix order(Matrix... tieBreakers) {
    List<Matrix> keys = new ArrayList<>(List.of(this));
    keys.addAll(List.of(tieBreakers));
    return backend().order(keys);
  }

  /** Undoes {@link #take} by an order: element i of this column goes to row order[i]. */
  public final Matrix placedAt(Matrix order) {
    return order.backend().filled(rows, 1, 0).with(order, this);
  }

  /** The rows for which a column is not 0. */
  public final Matrix rowsWhere(Matrix mask) {
    return takeRows(mask.nonzero());
  }

  /** Limits every row to the bounds, and keeps the data type. */
  public Matrix clip(Matrix lower, Matrix upper) {
    return max(lower).min(upper).toType(dataType());
  }

  /** As {@link #clip}, but it may reuse this storage: only for a matrix that nobody else needs. */
  public Matrix clipOverwriting(Matrix lower, Matrix upper) {
    return clip(lower, upper);
  }

  /** The sum of weight y'y over the rows y, with a column of weights. */
  public abstract Matrix gram(Matrix weights);

  /** Each row's product with a single row, which rounds alike for equal rows. */
  public Matrix rowDots(Matrix row) {
    return mul(row).rowSums();
  }

  /**
   * With z = (row - center) / scale: the sums of weight z and of weight z^2. When mirrored as in
   * {@link Backend#sample}, one row of a pair may stand for both.
   */
  public Moments moments(Matrix center, Matrix scale, Matrix weights, boolean mirrored) {
    Matrix z = sub(center).div(scale);
    Matrix row = weights.reshape(1, rows);
    return new Moments(row.matmul(z), row.matmul(z.square()));
  }

  public final Matrix add(Matrix other) {
    return combine(Binary.ADD, other);
  }

  public final Matrix add(double other) {
    return add(backend().row(other));
  }

  public final Matrix sub(Matrix other) {
    return combine(Binary.SUB, other);
  }

  public final Matrix sub(double other) {
    return sub(backend().row(other));
  }

  public final Matrix mul(Matrix other) {
    return combine(Binary.MUL, other);
  }

  public final Matrix mul(double other) {
    return mul(backend().row(other));
  }

  public final Matrix div(Matrix other) {
    return combine(Binary.DIV, other);
  }

  public final Matrix div(double other) {
    return div(backend().row(other));
  }

  public final Matrix min(Matrix other) {
    return combine(Binary.MIN, other);
  }

  public final Matrix min(double other) {
    return min(backend().row(other));
  }

  public final Matrix max(Matrix other) {
    return combine(Binary.MAX, other);
  }

  public final Matrix max(double other) {
    return max(backend().row(other));
  }

  public final Matrix less(Matrix other) {
    return combine(Binary.LESS, other);
  }

  public final Matrix less(double other) {
    return less(backend().row(other));
  }

  public final Matrix equalTo(Matrix other) {
    return combine(Binary.EQUAL, other);
  }

  public final Matrix equalTo(double other) {
    return equalTo(backend().row(other));
  }

  public final Matrix greater(double other) {
    return backend().row(other).less(this);
  }

  public final Matrix not() {
    return equalTo(0);
  }

  public final Matrix isNumber() {
    return equalTo(this);
  }

  public final Matrix isFinite() {
    return abs().less(Double.POSITIVE_INFINITY);
  }

  public final Matrix select(Matrix chosen, double otherwise) {
    return select(chosen, backend().row(otherwise));
  }

  public final Matrix floor() {
    return map(Unary.FLOOR);
  }

  /** What is left of whole numbers that are not negative, after division by another. */
  public final Matrix remainder(int divisor) {
    return sub(div(divisor).floor().mul(divisor));
  }

  public final Matrix tan() {
    return map(Unary.TAN);
  }

  public final Matrix square() {
    return mul(this);
  }

  public final Matrix abs() {
    return map(Unary.ABS);
  }

  public final Matrix exp() {
    return map(Unary.EXP);
  }

  public final Matrix log() {
    return map(Unary.LOG);
  }

  public final Matrix round() {
    return map(Unary.ROUND);
  }

  public final Matrix sqrt() {
    return map(Unary.SQRT);
  }

  public final Matrix columnSums() {
    return reduce(Binary.ADD, 0);
  }

  public final Matrix rowSums() {
    return reduce(Binary.ADD, 1);
  }

  public final Matrix columnMinima() {
    return reduce(Binary.MIN, 0);
  }

  public final Matrix rowMinima() {
    return reduce(Binary.MIN, 1);
  }

  public final Matrix columnMaxima() {
    return reduce(Binary.MAX, 0);
  }

  public final Matrix rowMaxima() {
    return reduce(Binary.MAX, 1);
  }

  public final double sum() {
    return total(Binary.ADD, 0);
  }

  public final double smallest() {
    return total(Binary.MIN, Double.POSITIVE_INFINITY);
  }

  public final double largest() {
    return total(Binary.MAX, Double.NEGATIVE_INFINITY);
  }

  public final double norm() {
    return Math.sqrt(square().sum());
  }

  /** The diagonal of a square matrix, as a row. */
  public final Matrix diagonal() {
    return take(backend().range(rows).mul(cols + 1).transpose());
  }

  /** A row-major copy. */
  public double[] toDoubles() {
    return toHost().toDoubles();
  }

  /** A row-major copy of indices. */
  public final int[] toInts() {
    return toHost().asIndices().clone();
  }

  private double total(Binary function, double ofNone) {
    return rows * cols == 0 ? ofNone : reshape(1, rows * cols).reduce(function, 1).at(0);
  }
}
