package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The networks of a population, each of which plays the same number of episodes. */
interface Policies {
  /** Row {@code solution * episodes + episode} of the inputs gives that row of the result. */
  double[][] forward(double[][] inputs);

  /** {@code solutions} has one in each row, and must outlast the result. */
  static Policies of(
      Architecture architecture,
      @Nullable Mlp mlp,
      NDArray solutions,
      int episodes,
      boolean onHeap) {
    if (mlp == null) {
      return oneByOne(architecture, solutions, episodes);
    }
    return onHeap
        ? new HeapMlps(mlp, solutions, episodes)
        : new ArrayMlps(mlp, solutions, episodes);
  }

  private static Policies oneByOne(Architecture architecture, NDArray solutions, int episodes) {
    // Copies are aligned alike in any sub-batch, and the engine's rounding may depend on that.
    List<Network> networks =
        LongStream.range(0, solutions.size(0))
            .mapToObj(row -> Network.duringEvaluation(architecture, solutions.get(row).duplicate()))
            .toList();
    return inputs -> {
      double[][] outputs = new double[inputs.length][];
      for (int first = 0; first < inputs.length; first += episodes) {
        Network network = networks.get(first / episodes);
        NDArray batch =
            network.array(
                new Shape(episodes, inputs[0].length),
                flatten(Arrays.copyOfRange(inputs, first, first + episodes)));
        System.arraycopy(rows(network.forward(batch), episodes), 0, outputs, first, episodes);
      }
      return outputs;
    };
  }

  static double[] flatten(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  static double[][] rows(NDArray array, int count) {
    double[] values = Shapes.flatten(array);
    return HostMatrix.wrap(count, values.length / count, values).toRows();
  }
}
