package dev.evobook.neuro;

import ai.djl.Device;
import ai.djl.ndarray.NDManager;
import ai.djl.nn.Block;
import ai.djl.nn.LambdaBlock;
import ai.djl.nn.Parameter;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import ai.djl.nn.norm.Dropout;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Engines;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A block that is a chain of linear layers and activations, so that a population can run as one.
 */
record Mlp(int inputs, List<Layer> layers) {
  sealed interface Layer {}

  /** {@code weights} and {@code bias} are offsets in a solution; -1 stands for no bias. */
  record Dense(int inputs, int outputs, int weights, int bias) implements Layer {}

  record Elementwise(Block block, DoubleUnaryOperator function) implements Layer {}

  /** Null for any other block. */
  static @Nullable Mlp of(Architecture architecture) {
    return ArrayScope.call(
        () -> {
          try (NDManager scratch = Engines.engine().newBaseManager(Device.cpu())) {
            return read(architecture, scratch);
          }
        });
  }

  private static @Nullable Mlp read(Architecture architecture, NDManager scratch) {
    List<Layer> layers = new ArrayList<>();
    int width = (int) architecture.inputShape().size();
    for (Block block : chain(architecture.block()).toList()) {
      List<Parameter> parameters = block.getParameters().values();
      if (block.getClass() == Linear.class
          && parameters.stream().allMatch(Parameter::requiresGradient)) {
        int outputs = (int) architecture.shape(parameters.get(0)).get(0);
        layers.add(
            new Dense(
                width,
                outputs,
                architecture.offset(parameters.get(0)),
                parameters.size() > 1 ? architecture.offset(parameters.get(1)) : -1));
        width = outputs;
      } else if (block.getClass() != Dropout.class) {
        DoubleUnaryOperator function =
            block.getClass() == LambdaBlock.class ? Curves.of(block, width, scratch) : null;
        if (function == null) {
          return null;
        }
        layers.add(new Elementwise(block, function));
      }
    }
    return new Mlp((int) architecture.inputShape().size(), List.copyOf(layers));
  }

  private static Stream<Block> chain(Block block) {
    if (!(block instanceof SequentialBlock sequence) || sequence.isReturnIntermediate()) {
      return Stream.of(block);
    }
    for (Class<?> type = block.getClass();
        type != SequentialBlock.class;
        type = type.getSuperclass()) {
      if (Arrays.stream(type.getDeclaredMethods())
          .anyMatch(method -> method.getName().startsWith("forward"))) {
        return Stream.of(block);
      }
    }
    return block.getChildren().values().stream().flatMap(Mlp::chain);
  }
}
