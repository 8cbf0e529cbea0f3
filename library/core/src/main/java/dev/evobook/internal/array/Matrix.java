package dev.evobook.internal.array;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.GuardedArray;
import java.util.Arrays;

/**
 * An immutable two-dimensional array: the one type in which algorithms are written.
 *
 * <p>It is the seam between them and the hardware. A {@link DeviceMatrix} is an NDArray on any
 * device; a {@link HostMatrix} is the tuned CPU version. Elementwise operations broadcast rows,
 * columns and scalars. A vector is a matrix of one row. Arithmetic gives FLOAT64, so FLOAT32 is how
 * populations are stored, not how distributions are updated.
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

  public abstract Matrix takeRows(int... indices);

  /** A copy in which the rows at the distinct {@code indices} are those of {@code replacement}. */
  public abstract Matrix withRows(int[] indices, Matrix replacement);

  /** This matrix with the rows of {@code below} appended, in this one's data type. */
  public abstract Matrix concat(Matrix below);

  /** The elements at row-major positions, as a row. */
  public abstract Matrix take(int[] positions);

  /** A copy in which the elements at distinct row-major positions are those of a row. */
  public abstract Matrix with(int[] positions, Matrix replacement);

  /** Limits every row to the bounds, and keeps the data type. */
  public Matrix clip(Matrix lower, Matrix upper) {
    return max(lower).min(upper).toType(dataType());
  }

  /** With z = (row - center) / scale: the sums of first[row] z and of second[row] z^2. */
  public Moments moments(Matrix center, Matrix scale, double[] first, double[] second) {
    Matrix z = sub(center).div(scale);
    return new Moments(backend().row(first).matmul(z), backend().row(second).matmul(z.square()));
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

  public final double sum() {
    return total(Binary.ADD);
  }

  public final double smallest() {
    return total(Binary.MIN);
  }

  public final double largest() {
    return total(Binary.MAX);
  }

  public final double norm() {
    return Math.sqrt(square().sum());
  }

  /** The diagonal of a square matrix, as a row. */
  public final Matrix diagonal() {
    int[] positions = new int[rows];
    Arrays.setAll(positions, i -> i * (cols + 1));
    return take(positions);
  }

  /** A row-major copy. */
  public double[] toDoubles() {
    return toHost().toDoubles();
  }

  private double total(Binary function) {
    return (rows == 1 ? this : reduce(function, 0)).reduce(function, 1).toHost().get(0, 0);
  }
}
