package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.types.Shape;
import ai.djl.training.loss.Loss;
import ai.djl.training.loss.SoftmaxCrossEntropyLoss;
import dev.evobook.internal.Checks;
import dev.evobook.internal.Facades;
import dev.evobook.internal.Text;
import dev.evobook.internal.array.Sorting;
import dev.evobook.internal.evaluation.Callee;
import dev.evobook.internal.random.Rng;
import dev.evobook.ranking.Sense;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Evolves a network that minimizes a loss on data. The loss need not have a gradient. */
public final class SupervisedProblem extends NetworkProblem {
  private final Samples inputs;
  private final Samples targets;
  private final Loss loss;
  private final int minibatch;
  private final Batch whole;

  private record Batch(NDArray inputs, NDArray targets) {}

  private SupervisedProblem(Builder options) {
    super(
        options,
        Architecture.of(
            options.factory,
            new TaskInfo(options.inputs.sampleShape(), options.outputShape()),
            options.inputs.sampleShape()));
    inputs = options.inputs;
    targets = options.targets;
    loss = options.loss;
    minibatch = Math.min(options.minibatch, inputs.count());
    whole = take(Sorting.range(inputs.count()));
    rehearse(
        "the data and the loss",
        network -> loss(network, take(Sorting.range(Math.min(2, inputs.count())))));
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
    return loss(Network.duringEvaluation(architecture, x), whole);
  }

  private void shareMinibatches() {
    if (minibatch < inputs.count()) {
      Facades.open(this)
          .setFitnessOfStep(
              origin -> {
                Batch batch = take(draw(new Rng(Steps.sharedSeed(origin))));
                return new Callee(
                    x -> loss(Network.duringEvaluation(architecture, x), batch), null, false, null);
              });
    }
  }

  /** Floyd's sampling without replacement, whose cost does not depend on the size of the data. */
  private int[] draw(Rng rng) {
    Set<Integer> drawn = new LinkedHashSet<>();
    for (int last = inputs.count() - minibatch; last < inputs.count(); last++) {
      if (!drawn.add(rng.nextInt(last + 1))) {
        drawn.add(last);
      }
    }
    return drawn.stream().mapToInt(Integer::intValue).toArray();
  }

  private Batch take(int[] rows) {
    return new Batch(inputs.take(rows, space()), targets.take(rows, space()));
  }

  /** A block or a loss that works in place must not change the data, so both get copies. */
  private NDArray loss(Network network, Batch batch) {
    NDList outputs = network.forward(new NDList(batch.inputs().duplicate()));
    return loss.evaluate(new NDList(batch.targets().duplicate()), outputs)
        .toType(dataType(), false)
        .mean();
  }
}
