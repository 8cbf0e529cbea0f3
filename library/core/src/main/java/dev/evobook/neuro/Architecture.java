package dev.evobook.neuro;

import ai.djl.Device;
import ai.djl.MalformedModelException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.nn.SymbolBlock;
import ai.djl.training.ParameterStore;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.memory.Reclaimer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A block, and where each of its parameters lies in a solution. It holds no native memory, and its
 * block is never written to, so that any number of threads can share it. A block cannot travel, so
 * a copy in another JVM has the factory build it again.
 */
final class Architecture {
  private final NetworkFactory factory;
  private final TaskInfo info;
  private final Shape inputShape;
  private final List<Slot> slots = new ArrayList<>();
  private final String fingerprint;
  private int length;
  private transient volatile @Nullable Built built;

  private record Built(Block block, Map<Parameter, Slot> slots) {}

  /**
   * Either {@code frozen} holds a parameter's values, or they start at {@code offset} of a
   * solution.
   */
  private record Slot(Shape shape, int offset, @Nullable HostMatrix frozen) {}

  private Architecture(NetworkFactory factory, TaskInfo info, Shape sampleShape) throws Exception {
    this.factory = factory;
    this.info = info;
    this.inputShape = new Shape(1).addAll(sampleShape);
    try (NDManager scratch = Engines.engine().newBaseManager(Device.cpu())) {
      Block block = Factories.call(factory, info);
      requireEvolvable(block, Factories.call(factory, info));
      block.initialize(scratch, DataType.FLOAT32, inputShape);
      fingerprint = Fingerprint.of(block);
      for (Parameter parameter : parametersOf(block)) {
        NDArray array = parameter.getArray();
        int size = Math.toIntExact(array.size());
        boolean evolved = parameter.requiresGradient();
        slots.add(
            new Slot(
                array.getShape(),
                length,
                evolved ? null : HostMatrix.wrap(1, size, Shapes.flatten(array))));
        length = Math.addExact(length, evolved ? size : 0);
      }
      built = pair(block);
    }
    if (length == 0) {
      throw new IllegalArgumentException(
          "The network has no parameters to evolve: add a layer such as Linear, or unfreeze one.");
    }
  }

  static Architecture of(NetworkFactory factory, TaskInfo info, Shape sampleShape) {
    return ArrayScope.call(() -> new Architecture(factory, info, sampleShape));
  }

  int length() {
    return length;
  }

  Block block() {
    return built().block();
  }

  /** Makes a copy in another JVM build its block now, and say so if it cannot. */
  void requireBuilt() {
    built();
  }

  /** With a batch of one in front. */
  Shape inputShape() {
    return inputShape;
  }

  /** Where a parameter that is not frozen starts in a solution. */
  int offset(Parameter parameter) {
    return slot(parameter).offset();
  }

  Shape shape(Parameter parameter) {
    return slot(parameter).shape();
  }

  /** Serves the parameters as views of the solution, which lets gradients flow back to it. */
  ParameterStore parameters(NDArray solution) {
    Map<Parameter, NDArray> arrays = new HashMap<>();
    built().slots().forEach((parameter, slot) -> arrays.put(parameter, values(slot, solution)));
    return new ParameterStore(solution.getManager(), false) {
      @Override
      public @Nullable NDArray getValue(
          @Nullable Parameter parameter, Device device, boolean training) {
        return arrays.get(parameter);
      }
    };
  }

  /** A new block with the solution for its parameters. */
  Block instantiate(NDArray solution) throws Exception {
    Block fresh = Factories.call(factory, info);
    fresh.initialize(solution.getManager(), solution.getDataType(), inputShape);
    List<Parameter> own = block().getParameters().values();
    List<Parameter> theirs = fresh.getParameters().values();
    if (!theirs.stream()
        .map(one -> one.getArray().getShape())
        .toList()
        .equals(own.stream().map(this::shape).toList())) {
      throw changedFactory();
    }
    for (int i = 0; i < own.size(); i++) {
      replace(theirs.get(i), values(slot(own.get(i)), solution));
    }
    return fresh;
  }

  /** Gives the parameter a copy of the values, which is freed once the parameter is dropped. */
  static void replace(Parameter parameter, NDArray values)
      throws IOException, MalformedModelException {
    // Loading is DJL's one way to swap the array that does not close the old one, which may be
    // shared.
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Parameter.builder()
        .setName(parameter.getName())
        .setType(parameter.getType())
        .optArray(values)
        .build()
        .save(new DataOutputStream(bytes));
    parameter.load(
        values.getManager(), new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())));
    Reclaimer.keep(parameter.getArray());
  }

  private Built built() {
    Built known = built;
    return known != null ? known : ArrayScope.call(this::rebuild);
  }

  /** Frozen parameters keep the original's values, whatever the factory gives them here. */
  private synchronized Built rebuild() throws Exception {
    if (built == null) {
      try (NDManager scratch = Engines.engine().newBaseManager(Device.cpu())) {
        Block block = Factories.call(factory, info);
        block.initialize(scratch, DataType.FLOAT32, inputShape);
        if (!Fingerprint.of(block).equals(fingerprint)) {
          throw changedFactory();
        }
        built = pair(block);
      }
    }
    return built;
  }

  private Built pair(Block block) {
    Map<Parameter, Slot> byParameter = new LinkedHashMap<>();
    parametersOf(block)
        .forEach(parameter -> byParameter.put(parameter, slots.get(byParameter.size())));
    return new Built(block, byParameter);
  }

  /** One that two layers share counts once. */
  private static Set<Parameter> parametersOf(Block block) {
    return new LinkedHashSet<>(block.getParameters().values());
  }

  private static IllegalStateException changedFactory() {
    return new IllegalStateException(
        "The network factory now builds another architecture than the problem was made with. Did a variable that it reads change?");
  }

  private Slot slot(Parameter parameter) {
    return Objects.requireNonNull(built().slots().get(parameter));
  }

  private static NDArray values(Slot slot, NDArray solution) {
    HostMatrix frozen = slot.frozen();
    if (frozen != null) {
      return frozen
          .toType(solution.getDataType())
          .toArray(solution.getManager(), solution.getDevice(), slot.shape());
    }
    return solution
        .get(new NDIndex().addSliceDim(slot.offset(), slot.offset() + slot.shape().size()))
        .reshape(slot.shape());
  }

  private static void requireEvolvable(Block block, Block second) {
    if (block instanceof SymbolBlock) {
      throw new IllegalArgumentException(
          "A TorchScript module keeps its parameters inside the engine, where they cannot be evolved. Build the network from DJL's blocks.");
    }
    if (!Collections.disjoint(block.getParameters().values(), second.getParameters().values())) {
      throw new IllegalArgumentException(
          "The network factory must build a new block each time, but it gave the same layers twice. Move their construction inside it.");
    }
    List<Block> seconds = second.getChildren().values();
    for (int i = 0; i < seconds.size(); i++) {
      requireEvolvable(block.getChildren().valueAt(i), seconds.get(i));
    }
  }
}
