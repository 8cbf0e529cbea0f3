package dev.evobook.constraint;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** A function of how far a constraint is from being met, for scalars and arrays alike. */
abstract class ConstraintFunction {
  abstract List<Operand> options();

  abstract double apply(double excess);

  /** In array operations, so that gradients pass; {@code convert} readies an option for them. */
  abstract NDArray apply(NDArray excess, Function<Operand, NDArray> convert);

  void check(Comparison comparison) {}

  /** The value for two numbers. */
  public double of(double lhs, Comparison comparison, double rhs) {
    check(comparison);
    double excess = comparison.excess(lhs, rhs);
    return Double.isNaN(excess) ? Double.NaN : apply(excess);
  }

  /** The values for two arrays, which broadcast with each other and with the options. */
  public NDArray of(NDArray lhs, Comparison comparison, NDArray rhs) {
    return broadcast(lhs, Operand.of(lhs), comparison, Operand.of(rhs));
  }

  /** The values for an array and a number. */
  public NDArray of(NDArray lhs, Comparison comparison, double rhs) {
    return broadcast(lhs, Operand.of(lhs), comparison, Operand.of(rhs));
  }

  /** The values for a number and an array. */
  public NDArray of(double lhs, Comparison comparison, NDArray rhs) {
    return broadcast(rhs, Operand.of(lhs), comparison, Operand.of(rhs));
  }

  /** The value for two numbers. */
  public double of(double lhs, String comparison, double rhs) {
    return of(lhs, Comparison.of(comparison), rhs);
  }

  /** The values for two arrays, which broadcast with each other and with the options. */
  public NDArray of(NDArray lhs, String comparison, NDArray rhs) {
    return of(lhs, Comparison.of(comparison), rhs);
  }

  /** The values for an array and a number. */
  public NDArray of(NDArray lhs, String comparison, double rhs) {
    return of(lhs, Comparison.of(comparison), rhs);
  }

  /** The values for a number and an array. */
  public NDArray of(double lhs, String comparison, NDArray rhs) {
    return of(lhs, Comparison.of(comparison), rhs);
  }

  static double signOf(String sign) {
    if (!"+".equals(sign) && !"-".equals(sign)) {
      throw new IllegalArgumentException(
          "Unknown sign \""
              + sign
              + "\": choose \"+\" (when minimizing) or \"-\" (when maximizing).");
    }
    return sign.equals("+") ? 1 : -1;
  }

  private NDArray broadcast(NDArray model, Operand lhs, Comparison comparison, Operand rhs) {
    check(comparison);
    List<NDArray> arrays =
        Stream.concat(Stream.of(lhs, rhs), options().stream())
            .map(Operand::array)
            .filter(Objects::nonNull)
            .toList();
    requireBroadcastable(arrays);
    DataType type = model.getDataType() == DataType.FLOAT32 ? DataType.FLOAT32 : DataType.FLOAT64;
    return ArrayScope.call(
        () -> {
          NDArray excess = comparison.excess(lhs.like(model, type), rhs.like(model, type));
          NDArray value = apply(excess, option -> option.like(model, type));
          return Reclaimer.adopt(Operand.where(excess.isNaN(), excess, value));
        });
  }

  private static void requireBroadcastable(List<NDArray> arrays) {
    Map<Integer, Long> sizeFromEnd = new HashMap<>();
    for (NDArray array : arrays) {
      long[] sizes = ArrayScope.requireLive(array).getShape().getShape();
      for (int i = 0; i < sizes.length; i++) {
        long size = sizes[i];
        if (size != 1 && sizeFromEnd.computeIfAbsent(sizes.length - i, unused -> size) != size) {
          throw new IllegalArgumentException(
              "The shapes "
                  + arrays.stream().map(NDArray::getShape).toList()
                  + " do not broadcast: counted from the end, their sizes must be equal or 1.");
        }
      }
    }
  }
}
