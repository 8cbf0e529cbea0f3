package dev.evobook.internal.matrix;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import java.util.List;
import java.util.function.Supplier;

/** Makes matrices in one place: on the Java heap, or on a device. */
public abstract sealed class Backend permits HostBackend, DeviceBackend {
  /** Set to true, it sends CPU problems down the array path that CUDA takes. */
  public static final String PLAIN_ARRAYS = "evobook.plainArrays";

  public static Backend host() {
    return HostBackend.INSTANCE;
  }

  public static Backend on(Device device) {
    return device.isGpu() || Boolean.getBoolean(PLAIN_ARRAYS) ? new DeviceBackend(device) : host();
  }

  /**
   * The engine's arrays on the CPU, for large matrices that only products and decompositions read.
   */
  public static Backend engine() {
    return HostAlgebra.Torch.CPU;
  }

  /** The same values on this backend. */
  public abstract Matrix place(Matrix matrix);

  /** A copy of an array's values; FLOAT32 stays, and every other type becomes FLOAT64. */
  public abstract Matrix read(NDArray array, int rows, int cols);

  /** Standard normal numbers. Each row depends on the seed and its index alone. */
  public abstract Matrix gaussian(long seed, int rows, int cols);

  /** Uniform numbers in [0, 1). */
  public abstract Matrix uniform(long seed, int rows, int cols);

  /** A column of numbers between 0 and 1, ends excluded, with the same bits on every backend. */
  public abstract Matrix fractions(long seed, int count);

  /** The rising positions at which {@link #fractions} is below the probability. */
  public Matrix chosen(long seed, int count, double probability) {
    return fractions(seed, count).less(probability).nonzero();
  }

  /** The column 0, 1, ..., count - 1. */
  public abstract Matrix range(int count);

  /** See {@link Matrix#order}. */
  public abstract Matrix order(List<Matrix> keys);

  /**
   * The results of independent tasks, each about as long as a sort of this many rows. The host may
   * give them to other threads, so they must use matrices alone.
   */
  public List<Matrix> together(int rows, List<Supplier<Matrix>> tasks) {
    return tasks.stream().map(Supplier::get).toList();
  }

  /** The first row of {@link #order}. */
  public int first(List<Matrix> keys) {
    return (int) order(keys).at(0);
  }

  /** The value that a column without NaN would have at this row if it were sorted. */
  public double atPlace(Matrix keys, int place) {
    return keys.at((int) keys.order().at(place));
  }

  /** For each row of a column, the first that has its value. NaN equals nothing. */
  public Matrix firstEquals(Matrix keys) {
    Matrix order = keys.order();
    Matrix firsts = order.take(new EqualStretches(keys.take(order)).firsts()).placedAt(order);
    return keys.isNumber().select(firsts, range(keys.rows));
  }

  /** Each row's Pareto front, from 0, for costs without NaN. Duplicates share a front. */
  public abstract Matrix fronts(Matrix costs);

  /** See {@link Crowding}. */
  public Matrix crowding(Matrix costs, Matrix fronts) {
    return Crowding.distances(costs, fronts);
  }

  /** Rows of low + range * {@link #uniform(long, int, int)}. */
  public Matrix uniform(long seed, int rows, Matrix low, Matrix range, DataType type) {
    return uniform(seed, rows, low.cols()).mul(range).add(low).toType(type);
  }

  /**
   * Rows of center + scale * {@link #gaussian}. When mirrored, rows 2i and 2i + 1 take row i of the
   * noise with opposite signs. Wide FLOAT32 rows on the host take other noise: see {@link
   * FloatKernels}.
   */
  public Matrix sample(
      long seed, int rows, Matrix center, Matrix scale, boolean mirrored, DataType type) {
    Matrix steps = gaussian(seed, mirrored ? (rows + 1) / 2 : rows, center.cols()).mul(scale);
    if (mirrored) {
      Matrix pairs = range(rows).div(2).floor();
      steps = steps.takeRows(pairs).mul(pairs.mul(2).sub(range(rows)).mul(2).add(1));
    }
    return center.add(steps).toType(type);
  }

  /** Takes over a row-major array, which must not change afterwards. */
  public final Matrix of(int rows, int cols, double[] values) {
    return place(HostMatrix.wrap(rows, cols, values));
  }

  public final Matrix row(double... values) {
    return of(1, values.length, values);
  }

  public final Matrix column(double... values) {
    return of(values.length, 1, values);
  }

  public abstract Matrix filled(int rows, int cols, double value);

  public abstract Matrix identity(int size);
}
