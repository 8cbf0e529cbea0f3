package dev.evobook.neuro;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.training.ParameterStore;
import dev.evobook.internal.matrix.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes activation layers by what they do to probe values, since a lambda's name proves
 * nothing.
 */
final class Curves {
  private static final double[] PROBES = {
    -1, 1, 0, -1e30, -1e6, -300, -40, -7, -2.5, -0.4, -1e-3, 1e-3, 0.3, 1.7, 5.5, 9, 50, 400, 1e6,
    1e30
  };

  /** The engine's softplus switches to a straight line at 20. */
  private static final double TOLERANCE = 1e-8;

  private Curves() {}

  /**
   * The function that the layer applies to each element of a row of that width; null if unknown.
   */
  static @Nullable DoubleUnaryOperator of(Block layer, int width, NDManager manager) {
    double[] inputs = new double[PROBES.length * width];
    // Every column gets every probe, next to different neighbours.
    Arrays.setAll(inputs, i -> PROBES[(i / width + i % width) % PROBES.length]);
    Shape shape = new Shape(PROBES.length, width);
    NDList outputs;
    try {
      outputs =
          layer.forward(
              new ParameterStore(manager, false), new NDList(manager.create(inputs, shape)), false);
    } catch (RuntimeException e) {
      // The layer may refuse the probes' values or type, and still work on real inputs.
      return null;
    }
    if (outputs.size() != 1 || !outputs.head().getShape().equals(shape)) {
      return null;
    }
    double[] got = Shapes.flatten(outputs.head());
    return candidates(got[0], got[width]).stream()
        .filter(
            curve ->
                IntStream.range(0, got.length)
                    .allMatch(
                        i ->
                            Double.isFinite(got[i])
                                && Math.abs(curve.applyAsDouble(inputs[i]) - got[i])
                                    <= TOLERANCE * (1 + Math.abs(got[i]))))
        .findFirst()
        .orElse(null);
  }

  /** The values at -1 and 1 settle the slopes of ReLU, leaky ReLU, ELU, SELU and a scaled tanh. */
  private static List<DoubleUnaryOperator> candidates(double atMinusOne, double atOne) {
    double height = atOne / tanh(1);
    double depth = atMinusOne / Math.expm1(-1);
    return List.of(
        x -> x > 0 ? atOne * x : -atMinusOne * x,
        x -> height * tanh(x),
        x -> x > 0 ? atOne * x : depth * Math.expm1(x),
        x -> Math.min(6, Math.max(0, x)),
        x -> 1 / (1 + Math.exp(-x)),
        x -> x / (1 + Math.exp(-x)),
        x -> x / (1 + Math.abs(x)),
        Curves::softplus,
        // DJL's Mish takes its logarithm to base 2.
        x -> x * tanh(softplus(x) / Math.log(2)),
        x -> x * normalCdf(x));
  }

  /** Several times faster than Math.tanh, with an absolute error near 1e-16. */
  private static double tanh(double x) {
    return 1 - 2 / (Math.exp(2 * x) + 1);
  }

  private static double softplus(double x) {
    return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  }

  /** The density times x + x^3 / 3 + x^5 / (3 * 5) + ..., plus a half. */
  private static double normalCdf(double x) {
    if (Math.abs(x) > 8.5) {
      return x > 0 ? 1 : 0;
    }
    double sum = 0;
    double term = x;
    for (int odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
      sum += term;
      term *= x * x / odd;
    }
    return 0.5 + sum * Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
  }
}
