package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The tuned CPU version of {@link ArrayMlps}. The population is the innermost dimension of its
 * batched products, so the loops vectorize across solutions. A step makes no call into the engine,
 * and a solution's bits do not depend on which others are evaluated with it.
 */
final class HeapMlps implements Policies {
  private final Mlp mlp;
  private final int count;
  private final int episodes;

  /** By parameter and solution. */
  private final double[][] parameters;

  /** Each layer's outputs, by unit, episode and solution. */
  private final double[][][][] outputs;

  private final double[][][] entrance;

  HeapMlps(Mlp mlp, NDArray solutions, int episodes) {
    this.mlp = mlp;
    this.count = (int) solutions.size(0);
    this.episodes = episodes;
    this.parameters = Policies.rows(solutions.transpose(), (int) solutions.size(1));
    this.entrance = new double[mlp.inputs()][episodes][count];
    this.outputs =
        mlp.layers().stream()
            .map(
                layer ->
                    new double[layer instanceof Mlp.Dense dense ? dense.outputs() : 0][episodes]
                        [count])
            .toArray(double[][][][]::new);
  }

  @Override
  public double[][] forward(double[][] inputs) {
    double[][][] values = entrance;
    for (int row = 0; row < inputs.length; row++) {
      int episode = row % episodes;
      for (int unit = 0, solution = row / episodes; unit < values.length; unit++) {
        values[unit][episode][solution] = inputs[row][unit];
      }
    }
    for (int i = 0; i < outputs.length; i++) {
      if (mlp.layers().get(i) instanceof Mlp.Elementwise activation) {
        activate(activation.function(), values);
      } else {
        multiply((Mlp.Dense) mlp.layers().get(i), values, outputs[i]);
        values = outputs[i];
      }
    }
    double[][] result = new double[inputs.length][values.length];
    for (int row = 0; row < result.length; row++) {
      for (int unit = 0; unit < values.length; unit++) {
        result[row][unit] = values[unit][row % episodes][row / episodes];
      }
    }
    return result;
  }

  private void multiply(Mlp.Dense layer, double[][][] in, double[][][] out) {
    for (int unit = 0; unit < layer.outputs(); unit++) {
      for (double[] sums : out[unit]) {
        if (layer.bias() < 0) {
          Arrays.fill(sums, 0);
        } else {
          System.arraycopy(parameters[layer.bias() + unit], 0, sums, 0, count);
        }
      }
      for (int input = 0; input < layer.inputs(); input++) {
        double[] weights = parameters[layer.weights() + unit * layer.inputs() + input];
        for (int episode = 0; episode < episodes; episode++) {
          addProducts(out[unit][episode], weights, in[input][episode]);
        }
      }
    }
  }

  private static void addProducts(double[] sums, double[] weights, double[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += weights[i] * values[i];
    }
  }

  private static void activate(DoubleUnaryOperator function, double[][][] values) {
    for (double[][] unit : values) {
      for (double[] population : unit) {
        for (int i = 0; i < population.length; i++) {
          population[i] = function.applyAsDouble(population[i]);
        }
      }
    }
  }
}
