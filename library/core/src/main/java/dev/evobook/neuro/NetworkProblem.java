package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Text;
import dev.evobook.problem.Problem;
import dev.evobook.solution.Solution;
import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A problem whose solutions are the parameters of a DJL block: those that are not frozen, in the
 * order of {@code getParameters()}, each row by row.
 *
 * <pre>{@code
 * NetworkFactory linear = () -> Linear.builder().setUnits(1).build();
 * var fit = SupervisedProblem.of(linear, new double[][] {{0}, {1}}, new double[][] {{1}, {3}})
 *     .seed(1).build();
 * fit.network(fit.generateBatch(1).get(0));
 * }</pre>
 */
public abstract class NetworkProblem extends Problem {
  final Architecture architecture;

  NetworkProblem(NetworkProblemBuilder<?> options, Architecture architecture) {
    super(options.settings(architecture));
    this.architecture = architecture;
  }

  /** The network with a copy of these values, such as {@code searcher.center()}, for parameters. */
  public final Network network(NDArray values) {
    return Network.lasting(architecture, own(values), scaling());
  }

  /** The network of a solution, such as {@code searcher.best()}. */
  public final Network network(Solution solution) {
    return network(solution.values());
  }

  @Nullable Scaling scaling() {
    return null;
  }

  final Schema space() {
    return Facades.open(this).schema();
  }

  /** The function of one batch, in the form of which a cluster is sent only the brief. */
  final <B extends Serializable> UserFunction briefed(
      PerBatchFunction.Routine<B> routine, @Nullable B brief, PerBatchFunction.Reports reports) {
    return new UserFunction(
        new PerBatchFunction<>(routine, brief, reports, manager()), null, false, null);
  }

  /** A kept copy in this problem's data type and on its device. */
  final NDArray own(NDArray values) {
    Shape shape = ArrayScope.requireLive(values).getShape();
    if (shape.size() != solutionLength()) {
      throw new IllegalArgumentException(
          "The network has "
              + Text.count(solutionLength(), "parameter")
              + ", but the values have "
              + Shapes.describe(shape)
              + ". Pass one solution, such as searcher.center().");
    }
    return space()
        .allocator()
        .handOut(HostMatrix.wrap(1, solutionLength(), Shapes.flatten(values)), solutionLength());
  }

  /** Runs {@code check} on a network of zeros, so that a misfit shows when the problem is built. */
  final void rehearse(String purpose, Consumer<Network> check) {
    try {
      ArrayScope.run(
          () ->
              check.accept(
                  Network.duringEvaluation(
                      architecture, manager().zeros(new Shape(solutionLength()), dataType()))));
    } catch (Interrupts.Interrupted e) {
      throw e;
    } catch (RuntimeException e) {
      throw new IllegalArgumentException(
          "The network does not fit " + purpose + ": " + e.getMessage(), e);
    }
  }
}
