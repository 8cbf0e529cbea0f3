package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.Checks;
import dev.evobook.ranking.Sense;
import java.util.Arrays;
import java.util.List;

/** Evolves the parameters of any DJL block, for a fitness that you work out by running it. */
public final class NeuroProblem extends NetworkProblem {
  private final Score score;

  private NeuroProblem(Builder options) {
    super(
        options,
        Architecture.of(
            options.factory, new TaskInfo(options.inputShape, null), options.inputShape));
    score = options.score;
  }

  /** The fitness function of a network. */
  @FunctionalInterface
  public interface Score {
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
    return (NeuroProblem) super.withSeed(seed);
  }

  @Override
  protected NDArray fitness(NDArray x) throws Exception {
    return score.evaluate(Network.duringEvaluation(architecture, x));
  }
}
