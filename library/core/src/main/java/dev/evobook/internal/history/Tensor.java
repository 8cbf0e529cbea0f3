package dev.evobook.internal.history;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An immutable array in a status, worked out when it is first read. */
public final class Tensor {
  private final int[] shape;
  private final boolean costly;
  private @Nullable Supplier<Matrix> source;
  private @Nullable HostMatrix values;

  private Tensor(Supplier<Matrix> source, boolean costly, int[] shape) {
    this.source = source;
    this.costly = costly;
    this.shape = shape;
  }

  public static Tensor of(Matrix matrix, int... shape) {
    matrix.retain();
    return new Tensor(() -> matrix, false, shape);
  }

  /** The source may run later on any thread, so it reads only retained matrices. */
  public static Tensor lazy(Supplier<Matrix> source, int... shape) {
    return new Tensor(source, true, shape);
  }

  /** Passes an array through a checkpoint; null stands for the one to be restored. */
  static Tensor visit(State state, @Nullable Tensor tensor) {
    int[] shape = state.integers("shape", tensor == null ? new int[0] : tensor.shape);
    double[] values =
        state.numbers("values", tensor == null ? new double[0] : tensor.values().doubles());
    return tensor != null ? tensor : of(Backend.host().row(values), shape);
  }

  public int[] shape() {
    return shape.clone();
  }

  public long size() {
    long size = 1;
    for (int extent : shape) {
      size *= extent;
    }
    return size;
  }

  boolean isCostly() {
    return costly;
  }

  public synchronized HostMatrix values() {
    if (values == null) {
      values = ArrayScope.call(() -> Objects.requireNonNull(source).get().toHost());
      source = null;
    }
    return values;
  }

  @Override
  public String toString() {
    return "array of shape " + Arrays.toString(shape).replace('[', '(').replace(']', ')');
  }
}
