package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.loss.Loss;
import ai.djl.training.loss.SoftmaxCrossEntropyLoss;
import dev.evobook.internal.Facades;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.ranking.Sense;
import java.util.Arrays;
import java.util.List;

/**
 * Evolves a network that minimizes a loss on data. The loss need not have a gradient.
 *
 * <pre>{@code
 * NetworkFactory linear = () -> Linear.builder().setUnits(1).build();
 * var fit = SupervisedProblem.of(linear, new double[][] {{0}, {1}}, new double[][] {{1}, {3}})
 *     .seed(1).build();
 * Snes.on(fit).build().run(5);
 * }</pre>
 */
public final class SupervisedProblem extends NetworkProblem {
  private final SupervisedFitness scoring;

  private SupervisedProblem(Builder options) {
    super(
        options,
        Architecture.of(
            options.factory,
            new TaskInfo(options.inputs.sampleShape(), options.outputShape()),
            options.inputs.sampleShape()));
    scoring =
        new SupervisedFitness(
            architecture,
            options.inputs,
            options.targets,
            options.loss,
            options.minibatch,
            dataType());
    // Made now, so that it belongs to no copy of the problem, which might be closed while in use.
    scoring.whole(manager());
    rehearse(
        "the data and the loss", network -> scoring.loss(network, scoring.first(2, manager())));
    shareMinibatches();
  }

  /** Starts a problem on a copy of the data, whose first dimension counts the samples. */
  public static Builder of(NetworkFactory factory, NDArray inputs, NDArray targets) {
    return new Builder(factory, Samples.of("inputs", inputs), Samples.of("targets", targets));
  }

  /** Starts a problem on a copy of the data, with one sample in each row. */
  public static Builder of(NetworkFactory factory, double[][] inputs, double[][] targets) {
    return new Builder(factory, Samples.of("inputs", inputs), Samples.of("targets", targets));
  }

  /** The settings of a {@link SupervisedProblem}. */
  public static final class Builder extends NetworkProblemBuilder<Builder> {
    private final Samples inputs;
    private final Samples targets;
    private Loss loss = Loss.l2Loss("mean squared error", 1);
    private int minibatch = Integer.MAX_VALUE;

    private Builder(NetworkFactory factory, Samples inputs, Samples targets) {
      super(List.of(Sense.MIN), factory);
      if (inputs.count() != targets.count()) {
        throw new IllegalArgumentException(
            "Each sample needs a row of both, but the inputs have "
                + Text.count(inputs.count(), "row")
                + " and the targets "
                + targets.count()
                + ".");
      }
      this.inputs =
          inputs.sampleShape().dimension() == 0
              ? new Samples(inputs.rows(), new Shape(1), inputs.type())
              : inputs;
      this.targets = targets;
    }

    /** Any DJL loss, or a subclass of your own; the mean squared error by default. */
    public Builder loss(Loss loss) {
      this.loss = Checks.present("The loss", loss);
      return this;
    }

    /**
     * Scores each step of a search on this many samples, drawn anew and the same for all its
     * solutions. By default, and for batches that no searcher asked for, all samples count.
     *
     * @throws IllegalArgumentException if {@code size} is below 1
     */
    public Builder minibatch(int size) {
      minibatch = Checks.atLeast("minibatch", size, 1);
      return this;
    }

    @Override
    public SupervisedProblem build() {
      return new SupervisedProblem(this);
    }

    /** Softmax cross-entropy on one column takes class labels, and one output for each class. */
    private Shape outputShape() {
      if (loss instanceof SoftmaxCrossEntropyLoss && targets.rows().cols() == 1) {
        if (Arrays.stream(targets.rows().doubles())
            .anyMatch(label -> label < 0 || label % 1 != 0)) {
          throw new IllegalArgumentException(
              "With softmax cross-entropy the targets must be class labels: 0, 1, 2 and so on.");
        }
        return new Shape((long) targets.rows().largest() + 1);
      }
      return targets.sampleShape().dimension() == 0 ? new Shape(1) : targets.sampleShape();
    }
  }

  @Override
  public SupervisedProblem withSeed(long seed) {
    SupervisedProblem copy = (SupervisedProblem) super.withSeed(seed);
    copy.shareMinibatches();
    return copy;
  }

  @Override
  protected NDArray fitness(NDArray x) {
    return scoring.loss(Network.duringEvaluation(architecture, x), scoring.whole(manager()));
  }

  private void shareMinibatches() {
    Facades.open(this)
        .setFitnessOfStep(
            origin ->
                briefed(
                    scoring,
                    origin == null ? null : Steps.sharedSeed(origin),
                    PerBatchFunction.Reports.NONE));
  }
}
