package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.training.loss.Loss;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.matrix.Sorting;
import dev.evobook.internal.random.Rng;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A network's loss on data. The brief is the seed of a minibatch; with none, all samples count. */
final class SupervisedFitness implements PerBatchFunction.Routine<Long> {
  private final Architecture architecture;
  private final Samples inputs;
  private final Samples targets;
  private final Loss loss;
  private final int minibatch;
  private final DataType dataType;
  private transient @Nullable Batch whole;

  record Batch(NDArray inputs, NDArray targets) {}

  SupervisedFitness(
      Architecture architecture,
      Samples inputs,
      Samples targets,
      Loss loss,
      int minibatch,
      DataType dataType) {
    this.architecture = architecture;
    this.inputs = inputs;
    this.targets = targets;
    this.loss = loss;
    this.minibatch = minibatch;
    this.dataType = dataType;
  }

  @Override
  public ArrayFunction prepare(
      @Nullable Long seed, PerBatchFunction.Reports reports, NDManager manager) {
    architecture.requireBuilt();
    Batch batch =
        seed == null || minibatch >= inputs.count()
            ? whole(manager)
            : take(draw(new Rng(seed)), manager);
    return x -> loss(Network.duringEvaluation(architecture, x), batch);
  }

  synchronized Batch whole(NDManager manager) {
    if (whole == null) {
      whole = first(inputs.count(), manager);
    }
    return whole;
  }

  /** At most that many samples. */
  Batch first(int count, NDManager manager) {
    return take(Sorting.range(Math.min(count, inputs.count())), manager);
  }

  /** A block or a loss that works in place must not change the data, so both get copies. */
  NDArray loss(Network network, Batch batch) {
    NDList outputs = network.forward(new NDList(batch.inputs().duplicate()));
    return loss.evaluate(new NDList(batch.targets().duplicate()), outputs)
        .toType(dataType, false)
        .mean();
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

  private Batch take(int[] rows, NDManager manager) {
    return new Batch(inputs.take(rows, dataType, manager), targets.take(rows, dataType, manager));
  }
}
