package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.GuardedArray;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row-major matrix on the Java heap: no native memory, and no cost for each call. */
public final class HostMatrix extends Matrix {
  /** A double[] or a float[]. */
  final Object store;

  private @Nullable SampleRecipe draw;

  /** The values as indices, once they were used as such: one order picks from many columns. */
  private volatile int @Nullable [] indices;

  private HostMatrix(int rows, int cols, Object store) {
    super(rows, cols);
    this.store = store;
  }

  /** Takes over the array. */
  public static HostMatrix wrap(int rows, int cols, double[] values) {
    if (values.length != (long) rows * cols) {
      throw new IllegalArgumentException(
          values.length + " values do not make " + rows + " x " + cols + ".");
    }
    return new HostMatrix(rows, cols, values);
  }

  /** Takes over the array. */
  static HostMatrix ofIndices(int[] indices) {
    double[] values = new double[indices.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = indices[i];
    }
    HostMatrix column = new HostMatrix(values.length, 1, values);
    column.indices = indices;
    return column;
  }

  /** Zeros, for the caller to fill before anyone else sees them. */
  public static HostMatrix allocate(int rows, int cols, DataType type) {
    return new HostMatrix(rows, cols, HeapLimit.allocate(rows, cols, type));
  }

  /** How another JVM can make these rows again, if they are known to come from a seed. */
  public @Nullable SampleRecipe draw() {
    return draw;
  }

  /** Only for the owner of a matrix that nobody else has seen. */
  public HostMatrix drawnBy(SampleRecipe source) {
    draw = source;
    return this;
  }

  public double get(int row, int col) {
    return at(row * cols + col);
  }

  public double[] row(int row) {
    double[] values = new double[cols];
    readRow(row, values);
    return values;
  }

  public double[][] toRows() {
    double[][] all = new double[rows][];
    Arrays.setAll(all, this::row);
    return all;
  }

  /** The values without a copy where they are doubles already. Not to be changed. */
  public double[] doubles() {
    return store instanceof double[] values ? values : (double[]) toType(DataType.FLOAT64).store;
  }

  /** Not to be changed. */
  int[] asIndices() {
    int[] known = indices;
    if (known == null) {
      double[] values = doubles();
      known = new int[values.length];
      for (int i = 0; i < known.length; i++) {
        known[i] = (int) values[i];
      }
      indices = known;
    }
    return known;
  }

  public void readRow(int row, double[] out) {
    if (store instanceof float[] floats) {
      for (int i = 0, offset = row * cols; i < cols; i++) {
        out[i] = floats[offset + i];
      }
    } else {
      System.arraycopy(store, row * cols, out, 0, cols);
    }
  }

  /** Only for the owner of a matrix that nobody else has seen. */
  public void writeRow(int row, double[] values) {
    if (store instanceof float[] floats) {
      for (int i = 0, offset = row * cols; i < cols; i++) {
        floats[offset + i] = (float) values[i];
      }
    } else {
      System.arraycopy(values, 0, store, row * cols, cols);
    }
  }

  /** Only for the owner of a matrix that nobody else has seen. */
  public void writeRows(int[] indices, Matrix replacement) {
    Object source = replacement.toHost().toType(dataType()).store;
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(source, i * cols, store, indices[i] * cols, cols);
    }
  }

  public HostMatrix copy() {
    HostMatrix copy = allocate(rows, cols, dataType());
    System.arraycopy(store, 0, copy.store, 0, rows * cols);
    return copy;
  }

  @Override
  public Backend backend() {
    return HostBackend.INSTANCE;
  }

  @Override
  public DataType dataType() {
    return store instanceof float[] ? DataType.FLOAT32 : DataType.FLOAT64;
  }

  @Override
  public HostMatrix toType(DataType type) {
    if (type == dataType()) {
      return this;
    }
    HostMatrix converted = allocate(rows, cols, type);
    if (store instanceof double[] values) {
      converted.reshape(1, values.length).writeRow(0, values);
    } else {
      reshape(1, rows * cols).readRow(0, (double[]) converted.store);
    }
    return converted;
  }

  @Override
  public HostMatrix toHost() {
    return this;
  }

  @Override
  public double[] toDoubles() {
    return store instanceof double[] values ? values.clone() : doubles();
  }

  @Override
  public GuardedArray toArray(NDManager manager, Device device, Shape shape) {
    return GuardedArray.takeOver(Transfer.toArray(this, manager, device, shape), manager);
  }

  @Override
  public Matrix retain() {
    return this;
  }

  @Override
  Matrix map(Unary function) {
    return HostElementwise.map(function, this);
  }

  @Override
  Matrix combine(Binary function, Matrix other) {
    return other instanceof HostMatrix host
        ? HostElementwise.combine(function, this, host)
        : beside(other).combine(function, other);
  }

  @Override
  Matrix reduce(Binary function, int axis) {
    return HostElementwise.reduce(function, this, axis);
  }

  @Override
  public Matrix select(Matrix chosen, Matrix otherwise) {
    return chosen instanceof HostMatrix yes && otherwise instanceof HostMatrix no
        ? HostElementwise.select(this, yes, no)
        : beside(chosen instanceof HostMatrix ? otherwise : chosen).select(chosen, otherwise);
  }

  @Override
  public Matrix clip(Matrix lower, Matrix upper) {
    return HostElementwise.clip(
        this, lower.toHost().doubles(), upper.toHost().doubles(), allocate(rows, cols, dataType()));
  }

  @Override
  public Matrix clipOverwriting(Matrix lower, Matrix upper) {
    return HostElementwise.clip(
        this, lower.toHost().doubles(), upper.toHost().doubles(), reshape(rows, cols));
  }

  @Override
  public Matrix matmul(Matrix other) {
    return other instanceof HostMatrix host
        ? HostAlgebra.matmul(this, host)
        : beside(other).matmul(other);
  }

  @Override
  public Matrix gram(Matrix weights) {
    return weights instanceof HostMatrix host
        ? HostAlgebra.gram(this, host)
        : beside(weights).gram(weights);
  }

  @Override
  public Matrix rowDots(Matrix row) {
    return matmul(row.toHost().transpose());
  }

  @Override
  public Matrix transpose() {
    return rows == 1 || cols == 1 ? reshape(cols, rows) : HostAlgebra.transpose(this);
  }

  @Override
  public Eigen eigen() {
    return HostAlgebra.eigen(this);
  }

  @Override
  public Matrix eigenvalues() {
    return HostAlgebra.eigenvalues(this);
  }

  @Override
  public Moments moments(Matrix center, Matrix scale, Matrix weights, boolean mirrored) {
    return HostAlgebra.moments(
        this,
        center.toHost().doubles(),
        scale.toHost().doubles(),
        weights.toHost().doubles(),
        mirrored);
  }

  @Override
  public HostMatrix reshape(int newRows, int newCols) {
    if ((long) newRows * newCols != (long) rows * cols) {
      throw new IllegalArgumentException(
          rows + " x " + cols + " does not make " + newRows + " x " + newCols + ".");
    }
    return new HostMatrix(newRows, newCols, store);
  }

  @Override
  public HostMatrix takeRows(int... indices) {
    return HostIndexing.takeRows(this, indices);
  }

  @Override
  public Matrix takeRows(Matrix indices) {
    return indices instanceof HostMatrix host
        ? takeRows(host.asIndices())
        : beside(indices).takeRows(indices);
  }

  @Override
  public HostMatrix rowRange(int from, int to) {
    HostMatrix part = allocate(to - from, cols, dataType());
    System.arraycopy(store, from * cols, part.store, 0, (to - from) * cols);
    return part;
  }

  @Override
  public Matrix column(int index) {
    return HostIndexing.column(this, index);
  }

  @Override
  public Matrix withRows(Matrix indices, Matrix replacement) {
    if (replacement instanceof DeviceMatrix) {
      return beside(replacement).withRows(indices, replacement);
    }
    HostMatrix copy = copy();
    copy.writeRows(indices.toInts(), replacement);
    return copy;
  }

  @Override
  public Matrix concat(Matrix below) {
    if (below instanceof DeviceMatrix) {
      return beside(below).concat(below);
    }
    HostMatrix joined = allocate(rows + below.rows, cols, dataType());
    System.arraycopy(store, 0, joined.store, 0, rows * cols);
    System.arraycopy(
        below.toHost().toType(dataType()).store, 0, joined.store, rows * cols, below.rows * cols);
    return joined;
  }

  @Override
  public Matrix take(Matrix positions) {
    return positions instanceof HostMatrix host
        ? HostIndexing.take(this, host)
        : beside(positions).take(positions);
  }

  @Override
  public Matrix with(Matrix positions, Matrix replacement) {
    return (positions instanceof HostMatrix ? wrap(rows, cols, toDoubles()) : this)
        .overwritten(positions, replacement);
  }

  @Override
  public Matrix overwritten(Matrix positions, Matrix replacement) {
    return positions instanceof HostMatrix host
        ? HostIndexing.put(this, host, replacement.toHost())
        : beside(positions).with(positions, replacement);
  }

  @Override
  public Matrix nonzero() {
    return HostIndexing.nonzero(this);
  }

  @Override
  public Matrix runningSums() {
    return HostIndexing.runningSums(this);
  }

  @Override
  public double at(int position) {
    return store instanceof double[] values ? values[position] : ((float[]) store)[position];
  }

  private Matrix beside(Matrix other) {
    return other.backend().place(this);
  }
}
