package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.ParameterStore;
import dev.evobook.internal.matrix.HostMatrix;
import java.util.List;
import java.util.function.UnaryOperator;

/** A population of MLPs on a device: each layer is one batched matrix product of the engine. */
final class ArrayMlps implements Policies {
  private final NDArray solutions;
  private final int episodes;
  private final List<UnaryOperator<NDArray>> layers;

  ArrayMlps(Mlp mlp, NDArray solutions, int episodes) {
    this.solutions = solutions;
    this.episodes = episodes;
    this.layers =
        mlp.layers().stream()
            .map(
                layer ->
                    layer instanceof Mlp.Dense dense
                        ? product(dense)
                        : activation((Mlp.Elementwise) layer))
            .toList();
  }

  @Override
  public double[][] forward(double[][] inputs) {
    NDArray values =
        HostMatrix.wrap(inputs.length, inputs[0].length, Policies.flatten(inputs))
            .toType(solutions.getDataType())
            .toArray(
                solutions.getManager(),
                solutions.getDevice(),
                new Shape(solutions.size(0), episodes, inputs[0].length));
    for (UnaryOperator<NDArray> layer : layers) {
      values = layer.apply(values);
    }
    return Policies.rows(values, inputs.length);
  }

  private UnaryOperator<NDArray> product(Mlp.Dense layer) {
    NDArray weights = columns(layer.weights(), layer.outputs(), layer.inputs()).swapAxes(1, 2);
    if (layer.bias() < 0) {
      return values -> values.batchMatMul(weights);
    }
    NDArray bias = columns(layer.bias(), 1, layer.outputs());
    return values -> values.batchMatMul(weights).addi(bias);
  }

  private UnaryOperator<NDArray> activation(Mlp.Elementwise layer) {
    ParameterStore none = new ParameterStore(solutions.getManager(), false);
    return values ->
        layer
            .block()
            .forward(none, new NDList(values.reshape(-1, values.size(2))), false)
            .head()
            .reshape(values.getShape());
  }

  private NDArray columns(int offset, int rows, int cols) {
    return solutions.get(":, {}:{}", offset, offset + rows * cols).reshape(-1, rows, cols);
  }
}
