package dev.evobook.internal.matrix;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.DataType;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A fitness function's argument on the CPU, and what it computes from that. These operations stay
 * on the heap, where a small one costs a fraction of a call into PyTorch. Every other operation,
 * and every case that they do not cover, is inherited and so is PyTorch's.
 */
final class HeapArray extends DeferredTensor {
  HeapArray(NDManager manager, HeapContent content, Supplier<NDArray> maker) {
    super(manager, content, maker);
  }

  private HeapArray(HeapArray parent, HeapContent content) {
    super(parent, content);
  }

  static HeapArray of(NDManager manager, SmallValues values) {
    return new HeapArray(manager, values, () -> values.toTensor(manager));
  }

  @Override
  public PtNDArray add(Number n) {
    PtNDArray result = combined(Binary.ADD, SmallValues.of(n));
    return result != null ? result : super.add(n);
  }

  @Override
  public PtNDArray add(NDArray other) {
    PtNDArray result = combined(Binary.ADD, valuesOf(other));
    return result != null ? result : super.add(other);
  }

  @Override
  public PtNDArray sub(Number n) {
    PtNDArray result = combined(Binary.SUB, SmallValues.of(n));
    return result != null ? result : super.sub(n);
  }

  @Override
  public PtNDArray sub(NDArray other) {
    PtNDArray result = combined(Binary.SUB, valuesOf(other));
    return result != null ? result : super.sub(other);
  }

  @Override
  public PtNDArray mul(Number n) {
    PtNDArray result = combined(Binary.MUL, SmallValues.of(n));
    return result != null ? result : super.mul(n);
  }

  @Override
  public PtNDArray mul(NDArray other) {
    PtNDArray result = combined(Binary.MUL, valuesOf(other));
    return result != null ? result : super.mul(other);
  }

  @Override
  public PtNDArray div(Number n) {
    PtNDArray result = combined(Binary.DIV, SmallValues.of(n));
    return result != null ? result : super.div(n);
  }

  @Override
  public PtNDArray div(NDArray other) {
    PtNDArray result = combined(Binary.DIV, valuesOf(other));
    return result != null ? result : super.div(other);
  }

  @Override
  public PtNDArray maximum(Number n) {
    PtNDArray result = combined(Binary.MAX, SmallValues.of(n));
    return result != null ? result : super.maximum(n);
  }

  @Override
  public PtNDArray maximum(NDArray other) {
    PtNDArray result = combined(Binary.MAX, valuesOf(other));
    return result != null ? result : super.maximum(other);
  }

  @Override
  public PtNDArray minimum(Number n) {
    PtNDArray result = combined(Binary.MIN, SmallValues.of(n));
    return result != null ? result : super.minimum(n);
  }

  @Override
  public PtNDArray minimum(NDArray other) {
    PtNDArray result = combined(Binary.MIN, valuesOf(other));
    return result != null ? result : super.minimum(other);
  }

  @Override
  public PtNDArray pow(Number n) {
    SmallValues exponent = SmallValues.of(n);
    return exponent != null && content() instanceof SmallValues values
        ? of(getManager(), values.pow(exponent))
        : super.pow(n);
  }

  @Override
  public PtNDArray square() {
    HeapContent now = content();
    PtNDArray result = now == null ? null : arrayOf(now.square(), NDArray::square);
    return result != null ? result : super.square();
  }

  @Override
  public PtNDArray abs() {
    HeapContent now = content();
    PtNDArray result = now == null ? null : arrayOf(now.map(Unary.ABS), NDArray::abs);
    return result != null ? result : super.abs();
  }

  @Override
  public PtNDArray neg() {
    PtNDArray result = combined(Binary.MUL, SmallValues.of(-1));
    return result != null ? result : super.neg();
  }

  @Override
  public NDArray sqrt() {
    PtNDArray result = mapped(Math::sqrt);
    return result != null ? result : super.sqrt();
  }

  @Override
  public PtNDArray exp() {
    PtNDArray result = mapped(Math::exp);
    return result != null ? result : super.exp();
  }

  @Override
  public PtNDArray log() {
    PtNDArray result = mapped(Math::log);
    return result != null ? result : super.log();
  }

  @Override
  public PtNDArray sin() {
    PtNDArray result = mapped(Math::sin);
    return result != null ? result : super.sin();
  }

  @Override
  public PtNDArray cos() {
    PtNDArray result = mapped(Math::cos);
    return result != null ? result : super.cos();
  }

  @Override
  public PtNDArray tanh() {
    PtNDArray result = mapped(Math::tanh);
    return result != null ? result : super.tanh();
  }

  @Override
  public PtNDArray sum() {
    PtNDArray result = reduced(Binary.ADD, null, false);
    return result != null ? result : super.sum();
  }

  @Override
  public PtNDArray sum(int[] axes, boolean keepDims) {
    PtNDArray result = reduced(Binary.ADD, axes, keepDims);
    return result != null ? result : super.sum(axes, keepDims);
  }

  @Override
  public PtNDArray max() {
    PtNDArray result = reduced(Binary.MAX, null, false);
    return result != null ? result : super.max();
  }

  @Override
  public PtNDArray max(int[] axes, boolean keepDims) {
    PtNDArray result = reduced(Binary.MAX, axes, keepDims);
    return result != null ? result : super.max(axes, keepDims);
  }

  @Override
  public PtNDArray min() {
    PtNDArray result = reduced(Binary.MIN, null, false);
    return result != null ? result : super.min();
  }

  @Override
  public PtNDArray min(int[] axes, boolean keepDims) {
    PtNDArray result = reduced(Binary.MIN, axes, keepDims);
    return result != null ? result : super.min(axes, keepDims);
  }

  @Override
  public PtNDArray mean() {
    PtNDArray result = averaged(null, false);
    return result != null ? result : super.mean();
  }

  @Override
  public PtNDArray mean(int[] axes, boolean keepDims) {
    PtNDArray result = averaged(axes, keepDims);
    return result != null ? result : super.mean(axes, keepDims);
  }

  @Override
  public NDArray get(NDIndex index) {
    SmallValues part = content() instanceof SmallValues values ? values.get(index) : null;
    PtNDArray view = part == null ? null : linked(part, t -> t.get(index));
    return view != null ? view : super.get(index);
  }

  @Override
  public double[] toDoubleArray() {
    return content() instanceof SmallValues values && values.type() == DataType.FLOAT64
        ? values.matrix().toDoubles()
        : super.toDoubleArray();
  }

  @Override
  public float[] toFloatArray() {
    return content() instanceof SmallValues values
            && values.matrix().store instanceof float[] floats
        ? floats.clone()
        : super.toFloatArray();
  }

  private @Nullable PtNDArray mapped(DoubleUnaryOperator function) {
    return content() instanceof SmallValues values ? of(getManager(), values.map(function)) : null;
  }

  private @Nullable PtNDArray combined(Binary function, @Nullable SmallValues other) {
    HeapContent now = content();
    return now == null || other == null
        ? null
        : arrayOf(now.combine(function, other), tensor -> onTensor(function, tensor, other));
  }

  private @Nullable PtNDArray reduced(Binary function, int @Nullable [] axes, boolean keepDims) {
    HeapContent now = content();
    SmallValues result = now == null ? null : now.reduce(function, axes, keepDims);
    return result == null ? null : of(getManager(), result);
  }

  private @Nullable PtNDArray averaged(int @Nullable [] axes, boolean keepDims) {
    HeapContent now = content();
    SmallValues sums = now == null ? null : now.reduce(Binary.ADD, axes, keepDims);
    if (sums == null) {
      return null;
    }
    double count = (double) size() / sums.size();
    return of(getManager(), sums.map(sum -> sum / count));
  }

  /** Content that is not worked out yet depends on this array. */
  private @Nullable PtNDArray arrayOf(@Nullable HeapContent result, UnaryOperator<NDArray> step) {
    if (result instanceof SmallValues values) {
      return of(getManager(), values);
    }
    return result == null ? null : linked(result, step);
  }

  private @Nullable PtNDArray linked(HeapContent result, UnaryOperator<NDArray> derivation) {
    HeapArray array = new HeapArray(this, result);
    if (link(array, derivation)) {
      return array;
    }
    array.close();
    return null;
  }

  /** A captured array is copied over, unless it is large, elsewhere or part of a gradient. */
  private @Nullable SmallValues valuesOf(@Nullable NDArray other) {
    if (other instanceof HeapArray heap && heap.content() != null) {
      return heap.content() instanceof SmallValues values ? values : null;
    }
    HeapContent now = content();
    if (now == null || !(other instanceof PtNDArray tensor) || tensor.isReleased()) {
      return null;
    }
    DataType type = tensor.getDataType();
    int rank = tensor.getShape().dimension();
    long size = tensor.size();
    boolean fits =
        now instanceof FusedRows rows
            ? rank < 2 && size <= rows.source().cols
            : rank <= 2 && size <= SmallValues.MOST;
    if ((type != DataType.FLOAT32 && type != DataType.FLOAT64)
        || !fits
        || size == 0
        || tensor.getDevice().isGpu()
        || tensor.isSparse()
        || JniUtils.requiresGrad(tensor)) {
      return null;
    }
    int rows = rank == 2 ? (int) tensor.size(0) : 1;
    return new SmallValues(Transfer.toHost(tensor, rows, (int) size / rows), rank, type);
  }

  /** The steps that {@link FusedRows} puts off. */
  private static NDArray onTensor(Binary function, NDArray tensor, SmallValues other) {
    try (NDArray operand = other.as(tensor.getDataType()).toTensor(tensor.getManager())) {
      return switch (function) {
        case ADD -> tensor.add(operand);
        case SUB -> tensor.sub(operand);
        default -> tensor.mul(operand);
      };
    }
  }
}
