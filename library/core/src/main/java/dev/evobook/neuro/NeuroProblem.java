package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.Facades;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.support.Checks;
import dev.evobook.ranking.Sense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evolves the parameters of any DJL block, for a fitness that you work out by running it.
 *
 * <pre>{@code
 * NetworkFactory linear = () -> Linear.builder().setUnits(1).build();
 * NeuroProblem.minimize(linear, new Shape(1),
 *     net -> net.forward(net.manager().create(new double[][] {{1}})).sub(3).abs().sum()).build();
 * }</pre>
 */
public final class NeuroProblem extends NetworkProblem {
  private final NetworkFitness scoring;

  private NeuroProblem(Builder options) {
    super(
        options,
        Architecture.of(
            options.factory, new TaskInfo(options.inputShape, null), options.inputShape));
    scoring = new NetworkFitness(architecture, options.score);
    register();
  }

  /** The fitness function of a network. */
  @FunctionalInterface
  public interface Score extends Serializable {
    /** One number for each objective. The network, and the arrays made here, last for the call. */
    NDArray evaluate(Network network) throws Exception;
  }

  /** Starts a problem in which lower is better. The shape is that of one sample, with no batch. */
  public static Builder minimize(NetworkFactory factory, Shape inputShape, Score score) {
    return of(List.of(Sense.MIN), factory, inputShape, score);
  }

  /** Starts a problem in which higher is better. */
  public static Builder maximize(NetworkFactory factory, Shape inputShape, Score score) {
    return of(List.of(Sense.MAX), factory, inputShape, score);
  }

  /** Starts a problem with one direction for each objective. */
  public static Builder of(
      List<Sense> senses, NetworkFactory factory, Shape inputShape, Score score) {
    return new Builder(senses, factory, inputShape, score);
  }

  /** The settings of a {@link NeuroProblem}. */
  public static final class Builder extends NetworkProblemBuilder<Builder> {
    private final Shape inputShape;
    private final Score score;

    private Builder(List<Sense> senses, NetworkFactory factory, Shape inputShape, Score score) {
      super(senses, factory);
      this.inputShape = Checks.present("The input shape", inputShape);
      this.score = Checks.present("The fitness function", score);
      Arrays.stream(inputShape.getShape())
          .forEach(size -> Checks.atLeast("Each size of one sample's shape", size, 1));
    }

    @Override
    public NeuroProblem build() {
      return new NeuroProblem(this);
    }
  }

  @Override
  public NeuroProblem withSeed(long seed) {
    NeuroProblem copy = (NeuroProblem) super.withSeed(seed);
    copy.register();
    return copy;
  }

  @Override
  protected NDArray fitness(NDArray x) throws Exception {
    return scoring.evaluate(x);
  }

  private void register() {
    Facades.open(this)
        .setFitnessOfStep(origin -> briefed(scoring, null, PerBatchFunction.Reports.NONE));
  }

  /** Every batch is scored alike, so there is never a brief. */
  private static final class NetworkFitness implements PerBatchFunction.Routine<Serializable> {
    private final Architecture architecture;
    private final Score score;

    NetworkFitness(Architecture architecture, Score score) {
      this.architecture = architecture;
      this.score = score;
    }

    @Override
    public ArrayFunction prepare(
        @Nullable Serializable brief, PerBatchFunction.Reports reports, NDManager manager) {
      architecture.requireBuilt();
      return this::evaluate;
    }

    NDArray evaluate(NDArray x) throws Exception {
      return score.evaluate(Network.duringEvaluation(architecture, x));
    }
  }
}
