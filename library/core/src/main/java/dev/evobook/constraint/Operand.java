package dev.evobook.constraint;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.pytorch.engine.PtNDArray;
import ai.djl.pytorch.jni.JniUtils;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Managers;
import org.jspecify.annotations.Nullable;

/** A numeric argument: a scalar, or an array that broadcasts. */
record Operand(double scalar, @Nullable NDArray array) {
  static Operand of(double scalar) {
    return new Operand(scalar, null);
  }

  static Operand of(NDArray array) {
    return new Operand(Double.NaN, ArrayScope.requireLive(array));
  }

  /** DJL's own where does not broadcast. */
  static NDArray where(NDArray condition, NDArray chosen, NDArray otherwise) {
    return JniUtils.where((PtNDArray) condition, (PtNDArray) chosen, (PtNDArray) otherwise);
  }

  double number() {
    if (array != null) {
      throw new IllegalArgumentException(
          "An option is an NDArray, so the result is one too: give at least one side as an NDArray.");
    }
    return scalar;
  }

  /** This argument with the device and data type of {@code model}. */
  NDArray like(NDArray model, DataType type) {
    NDArray value =
        array == null ? model.getManager().create(scalar) : ArrayScope.requireLive(array);
    return Managers.move(value, model.getDevice(), model.getManager()).toType(type, false);
  }
}
