package dev.evobook.neuro;

import ai.djl.nn.Activation;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.nn.core.Linear;
import dev.evobook.decorator.PassInfo;
import dev.evobook.internal.support.Checks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;

/**
 * Builds the architecture to evolve. Every call must give a new block of the same form; the problem
 * initializes it.
 *
 * <pre>{@code
 * NetworkFactory linear = () -> Linear.builder().setUnits(1).build();
 * }</pre>
 */
@FunctionalInterface
public interface NetworkFactory extends Serializable {
  /** A new block. */
  Block create() throws Exception;

  /** A function from the facts of the task to a new block, which can travel to a cluster. */
  @FunctionalInterface
  interface Informed extends Function<TaskInfo, Block>, Serializable {}

  /** A factory that gets the facts of the task: the wrapper form of {@code @PassInfo}. */
  @SuppressWarnings("FunctionalInterfaceClash") // A lambda takes this, the more specific one.
  static NetworkFactory passInfo(Informed factory) {
    return passInfo((Function<TaskInfo, Block>) factory);
  }

  /** The same for any function. It travels to a cluster only if it is Serializable. */
  @SuppressWarnings("FunctionalInterfaceClash")
  static NetworkFactory passInfo(Function<TaskInfo, Block> factory) {
    Checks.present("The network factory", factory);
    return new NetworkFactory() {
      private static final long serialVersionUID = 1;

      @PassInfo
      @Override
      public Block create() {
        return factory.apply(info());
      }
    };
  }

  /** Inside a factory that is marked {@code @PassInfo}: the facts of the task. */
  static TaskInfo info() {
    return Factories.info();
  }

  /**
   * Fully connected tanh layers of these sizes, then a linear layer with as many outputs as the
   * task needs. With no sizes the network is linear.
   */
  static NetworkFactory mlp(int... hiddenSizes) {
    int[] sizes = hiddenSizes.clone();
    Arrays.stream(sizes).forEach(size -> Checks.atLeast("A layer's size", size, 1));
    return passInfo(
        info -> {
          SequentialBlock layers = new SequentialBlock();
          for (int size : sizes) {
            layers.add(Linear.builder().setUnits(size).build()).add(Activation.tanhBlock());
          }
          return layers.add(Linear.builder().setUnits(info.actLength()).build());
        });
  }
}
