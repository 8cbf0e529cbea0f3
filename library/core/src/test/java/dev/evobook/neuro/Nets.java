package dev.evobook.neuro;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.training.ParameterStore;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;

/** Small networks, and DJL's own way of running one. */
final class Nets {
  private Nets() {}

  static Block linear(int units) {
    return Linear.builder().setUnits(units).build();
  }

  static Block around(Block middle, int outputs) {
    return new SequentialBlock().add(linear(5)).add(middle).add(linear(outputs));
  }

  static double[] forward(Block block, NDManager manager, DataType type, double... input) {
    return ArrayScope.call(
        () ->
            Shapes.flatten(
                block
                    .forward(
                        new ParameterStore(manager, false),
                        new NDList(manager.create(input).toType(type, false).expandDims(0)),
                        false)
                    .head()));
  }

  static double tolerance(DataType type) {
    return type == DataType.FLOAT32 ? 1e-4 : 1e-11;
  }
}
