package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Fitness;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mean return of policies. It reports each solution's tally of what it observed. */
final class PolicyFitness implements PerBatchFunction.Routine<PolicyFitness.Brief> {
  private final Architecture architecture;
  private final Environment environment;
  private final int episodes;
  private final boolean normalizing;
  private final boolean onHeap;
  private transient @Nullable Mlp mlp;
  private transient boolean examined;

  /** With no shared seed, each solution plays episodes of its own and reports nothing. */
  record Brief(Scaling scaling, @Nullable Long sharedSeed) implements Serializable {}

  PolicyFitness(
      Architecture architecture,
      Environment environment,
      int episodes,
      boolean normalizing,
      boolean onHeap) {
    this.architecture = architecture;
    this.environment = environment;
    this.episodes = episodes;
    this.normalizing = normalizing;
    this.onHeap = onHeap;
    mlp();
  }

  @Override
  public ArrayFunction prepare(
      @Nullable Brief brief, PerBatchFunction.Reports reports, NDManager manager) {
    mlp();
    return x -> x.getManager().create(score(x, Objects.requireNonNull(brief), reports));
  }

  /** The mean return of each row of {@code solutions} over {@code count} episodes. */
  double[] play(
      NDArray solutions,
      int count,
      IntToLongFunction seedOfRow,
      Scaling scaling,
      Rollout.Witness witness) {
    int size = (int) solutions.size(0);
    HeapLimit.require((long) size * count, architecture.inputShape().size(), DataType.FLOAT64, 3);
    List<RandomGenerator> streams = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      long seed = seedOfRow.applyAsLong(row);
      IntStream.range(0, count).forEach(episode -> streams.add(new Rng(Rng.derive(seed, episode))));
    }
    Policies policies = Policies.of(architecture, mlp(), solutions, count, onHeap);
    double[] returns =
        Rollout.returns(environment, List.copyOf(streams), policies, scaling, witness);
    return IntStream.range(0, size)
        .mapToDouble(row -> Arrays.stream(returns, row * count, (row + 1) * count).sum() / count)
        .toArray();
  }

  double[] score(NDArray solutions, Brief brief, PerBatchFunction.Reports reports) {
    Long shared = brief.sharedSeed();
    Scaling scaling = brief.scaling();
    IntToLongFunction ownDraw = row -> Fitness.random(row).nextLong();
    IntToLongFunction seeds = shared == null ? ownDraw : row -> shared;
    if (shared == null || !normalizing) {
      return play(solutions, episodes, seeds, scaling, Rollout.Witness.NONE);
    }
    int length = ObservationStatistics.tallyLength((int) architecture.inputShape().size());
    double[][] tallies = new double[(int) solutions.size(0)][length];
    Rollout.Witness witness =
        (episode, observation, action) ->
            ObservationStatistics.add(tallies[episode / episodes], observation, scaling);
    double[] returns = play(solutions, episodes, seeds, scaling, witness);
    for (int row = 0; row < tallies.length; row++) {
      // The first draw of its own stream names a solution in any sub-batch.
      reports.handIn(ownDraw.applyAsLong(row), tallies[row]);
    }
    return returns;
  }

  /** A copy in another JVM examines its own block. */
  private synchronized @Nullable Mlp mlp() {
    if (!examined) {
      mlp = Mlp.of(architecture);
      examined = true;
    }
    return mlp;
  }
}
