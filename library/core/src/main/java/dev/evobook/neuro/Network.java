package dev.evobook.neuro;

import ai.djl.Model;
import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.SequentialBlock;
import ai.djl.training.ParameterStore;
import dev.evobook.internal.checkpoint.AtomicFile;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.memory.Managers;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/**
 * A block with one solution for its parameters, ready to run or to save. It needs no closing.
 *
 * <pre>{@code
 * NetworkFactory linear = () -> Linear.builder().setUnits(1).build();
 * var fit = SupervisedProblem.of(linear, new double[][] {{0}, {1}}, new double[][] {{1}, {3}})
 *     .seed(1).build();
 * Network network = fit.network(fit.generateBatch(1).get(0));
 * network.forward(0.5);
 * }</pre>
 */
public final class Network {
  private static final String MODEL_SUFFIX = "-0000.params";

  private final Architecture architecture;
  private final NDArray solution;
  private final @Nullable Scaling scaling;

  /** Only a network inside an evaluation has this; its arrays all go when the evaluation ends. */
  private final @Nullable ParameterStore scoped;

  private Network(
      Architecture architecture,
      NDArray solution,
      @Nullable Scaling scaling,
      @Nullable ParameterStore scoped) {
    this.architecture = architecture;
    this.solution = solution;
    this.scaling = scaling;
    this.scoped = scoped;
  }

  static Network duringEvaluation(Architecture architecture, NDArray solution) {
    return new Network(architecture, solution, null, architecture.parameters(solution));
  }

  /** For a kept solution. */
  static Network lasting(Architecture architecture, NDArray solution, @Nullable Scaling scaling) {
    return new Network(architecture, solution, scaling, null);
  }

  /** The outputs for a batch of inputs. Real numbers take the problem's data type and device. */
  public NDArray forward(NDArray inputs) {
    return forward(new NDList(ArrayScope.requireLive(inputs))).head();
  }

  /** For a block with several outputs. */
  public NDList forward(NDList inputs) {
    if (scoped != null) {
      return run(inputs);
    }
    return ArrayScope.call(
        () -> {
          NDList outputs = run(inputs);
          Reclaimer.keepArraysIn(outputs);
          return outputs;
        });
  }

  /**
   * The outputs for one sample or observation.
   *
   * @throws IllegalArgumentException if the number of inputs does not fit
   */
  public double[] forward(double... input) {
    Shape shape = architecture.inputShape();
    if (input.length != shape.size()) {
      throw new IllegalArgumentException(
          "The network takes "
              + Text.count(shape.size(), "input")
              + ", but got "
              + input.length
              + ".");
    }
    return ArrayScope.call(() -> Shapes.flatten(run(new NDList(array(shape, input))).head()));
  }

  /** For your own arrays. */
  public NDManager manager() {
    return solution.getManager();
  }

  /**
   * A new DJL block with a copy of these parameters. With observation normalization it is a
   * SequentialBlock of a default BatchNorm, which holds the statistics, and the factory's block.
   */
  public Block toBlock() {
    return ArrayScope.call(
        () -> {
          Block block = architecture.instantiate(solution);
          if (scaling == null) {
            return block;
          }
          Block whole = new SequentialBlock().add(scaling.toBlock(this)).add(block);
          whole.initialize(manager(), solution.getDataType(), architecture.inputShape());
          return whole;
        });
  }

  /**
   * Saves {@link #toBlock} as a DJL model, atomically. For "models/walker" the file is
   * models/walker-0000.params, and {@code model.load(Path.of("models"), "walker")} reads it.
   *
   * @return the file
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(Path path) {
    Path name = path.getFileName();
    if (name == null || name.toString().isBlank()) {
      throw new IllegalArgumentException(
          "The path must end with the model's name, as in \"models/walker\".");
    }
    Path file = path.resolveSibling(name + MODEL_SUFFIX);
    Block block = toBlock();
    AtomicFile.write(file, partial -> write(block, name.toString(), partial.toPath()));
    return file;
  }

  /**
   * See {@link #save(Path)}.
   *
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(String path) {
    return save(Path.of(path));
  }

  @Override
  public String toString() {
    return "Network of "
        + Text.count(architecture.length(), "parameter")
        + (scaling == null ? "" : ", with observation normalization");
  }

  /** An array in the solution's data type and on its device. */
  NDArray array(Shape shape, double[] values) {
    return HostMatrix.wrap(1, values.length, values)
        .toType(solution.getDataType())
        .toArray(manager(), solution.getDevice(), shape);
  }

  private NDList run(NDList inputs) {
    ArrayScope.requireLive(solution);
    NDList placed = new NDList();
    for (NDArray input : inputs) {
      NDArray moved = Managers.move(input, solution.getDevice(), manager());
      NDArray typed =
          moved.getDataType().isFloating() ? moved.toType(solution.getDataType(), false) : moved;
      placed.add(scaling == null ? typed : scaling.apply(typed, this));
    }
    try {
      return architecture
          .block()
          .forward(scoped != null ? scoped : architecture.parameters(solution), placed, false);
    } catch (EngineException e) {
      if (solution.getDataType() == DataType.FLOAT64
          && String.valueOf(e.getMessage()).contains("Float")) {
        throw new IllegalStateException(
            "The block makes FLOAT32 arrays of its own, as DJL's recurrent layers do: build the problem with dataType(DataType.FLOAT32). The engine says: "
                + e.getMessage(),
            e);
      }
      throw e;
    }
  }

  /** DJL chooses its file's name and writes it in place, so it gets a folder of its own. */
  private void write(Block block, String name, Path target) throws IOException {
    Path folder = Files.createTempDirectory("evobook-model");
    Path written = folder.resolve(name + MODEL_SUFFIX);
    try (Model model = Engines.engine().newModel(name, solution.getDevice())) {
      model.setBlock(block);
      model.setDataType(solution.getDataType());
      ArrayScope.run(() -> model.save(folder, name)); // it copies each parameter off a GPU
      Files.copy(written, target, StandardCopyOption.REPLACE_EXISTING);
    } finally {
      Files.deleteIfExists(written);
      Files.delete(folder);
    }
  }
}
