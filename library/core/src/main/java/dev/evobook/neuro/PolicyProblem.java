package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.decorator.Vectorized;
import dev.evobook.internal.Checks;
import dev.evobook.internal.Facades;
import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Room;
import dev.evobook.internal.evaluation.Callee;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.internal.store.Store;
import dev.evobook.problem.Fitness;
import dev.evobook.ranking.Sense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evolves a policy: a network that turns an environment's observations into actions. The fitness,
 * to be maximized, is the mean return of some episodes. The solutions of one step all play the same
 * episodes, so that luck does not decide their ranks.
 */
public abstract class PolicyProblem extends NetworkProblem {
  /** Sets apart the episodes of {@link #meanReturn} from any that a search plays. */
  private static final long TRIAL_STREAM = -7;

  final boolean normalizing;
  ObservationStatistics statistics;
  private final Environment environment;
  private final int episodes;
  private final @Nullable Mlp mlp;

  private PolicyProblem(Builder options, TaskInfo info) {
    super(options, Architecture.of(options.factory, info, new Shape(info.obsLength())));
    environment = options.environment;
    episodes = options.episodes;
    normalizing = options.normalizing;
    rehearse(
        "the environment (" + info + ")",
        network -> environment.actionSpace().action(network.forward(new double[info.obsLength()])));
    mlp = Mlp.of(architecture);
    statistics = new ObservationStatistics(info.obsLength());
    Facades.open(this).setFitnessOfStep(this::fitnessOfStep);
  }

  /** Starts a problem whose policy has one hidden layer of 16 tanh units. */
  public static Builder of(Environment environment) {
    return of(environment, NetworkFactory.mlp(16));
  }

  /** Starts a problem whose policy takes a batch of flat observations. */
  public static Builder of(Environment environment, NetworkFactory policy) {
    return new Builder(environment, policy);
  }

  /** The settings of a {@link PolicyProblem}. */
  public static final class Builder extends NetworkProblemBuilder<Builder> {
    private final Environment environment;
    private int episodes = 4;
    private boolean normalizing = true;

    private Builder(Environment environment, NetworkFactory policy) {
      super(List.of(Sense.MAX), policy);
      this.environment = Checks.present("The environment", environment);
    }

    /** The number of episodes whose mean return is a fitness; 4 by default. */
    public Builder episodes(int count) {
      episodes = Checks.atLeast("episodes", count, 1);
      return this;
    }

    /**
     * Whether observations are standardized by the mean and deviation of all that the problem's
     * searches have seen before the current step; true by default.
     */
    public Builder normalizeObservations(boolean normalize) {
      normalizing = normalize;
      return this;
    }

    @Override
    public PolicyProblem build() {
      Checks.atLeast("The environment's maxSteps", environment.maxSteps(), 1);
      Shape observed =
          Checks.present("The environment's observationShape", environment.observationShape());
      Checks.atLeast("The number of values in an observation", observed.size(), 1);
      ActionSpace actions =
          Checks.present("The environment's actionSpace", environment.actionSpace());
      return new Checkpointed(this, new TaskInfo(observed, new Shape(actions.outputs())));
    }
  }

  /** It keeps the checkpoint's method out of the public type. */
  private static final class Checkpointed extends PolicyProblem implements Stateful {
    Checkpointed(Builder options, TaskInfo info) {
      super(options, info);
    }

    @Override
    public void visit(State state) {
      String here =
          normalizing
              ? architecture.inputShape().size() + " normalized observations"
              : "no normalization";
      String saved = state.text("observations", here);
      if (!saved.equals(here)) {
        throw new IllegalArgumentException("its problem has " + saved + ", and this one " + here);
      }
      statistics.visit(state.within("statistics"));
    }
  }

  /** The mean return of a solution on episodes that no search has seen. A seed fixes which. */
  public final double meanReturn(NDArray values, int episodeCount, long seed) {
    Checks.atLeast("The number of episodes", episodeCount, 1);
    return trial(values, episodeCount, seed, Rollout.Witness.NONE);
  }

  /** The first of the episodes that {@link #meanReturn} plays with this seed, step by step. */
  public final Replay replay(NDArray values, long seed) {
    List<double[]> observations = new ArrayList<>();
    List<double[]> actions = new ArrayList<>();
    double total =
        trial(
            values,
            1,
            seed,
            (episode, observation, action) -> {
              observations.add(observation.clone());
              actions.add(action.clone());
            });
    return new Replay(observations, actions, total);
  }

  /** A fresh copy with that seed, which has observed nothing yet. */
  @Override
  public final PolicyProblem withSeed(long seed) {
    PolicyProblem copy = (PolicyProblem) super.withSeed(seed);
    copy.statistics = new ObservationStatistics((int) architecture.inputShape().size());
    Facades.open(copy).setFitnessOfStep(copy::fitnessOfStep);
    return copy;
  }

  /**
   * For a batch that no searcher asked for: its own episodes, and the statistics stay as they are.
   */
  @Vectorized
  @Override
  protected final NDArray fitness(NDArray x) {
    return x.getManager()
        .create(
            play(
                x,
                episodes,
                row -> Fitness.random(row).nextLong(),
                statistics.scaling(),
                Rollout.Witness.NONE));
  }

  @Override
  final @Nullable Scaling scaling() {
    return normalizing ? statistics.scaling() : null;
  }

  private Callee fitnessOfStep(Store.Origin origin) {
    ObservationStatistics.Step step = statistics.during(origin);
    return new Callee(x -> x.getManager().create(playStep(x, step)), null, true, null);
  }

  private double[] playStep(NDArray solutions, ObservationStatistics.Step step) {
    double[][] tallies =
        new double[normalizing ? (int) solutions.size(0) : 0][statistics.tallyLength()];
    Rollout.Witness witness =
        normalizing
            ? (episode, observation, action) -> step.add(tallies[episode / episodes], observation)
            : Rollout.Witness.NONE;
    double[] returns =
        play(solutions, episodes, row -> Steps.sharedSeed(step.origin()), step.scaling(), witness);
    for (int row = 0; row < tallies.length; row++) {
      // The first draw of its own stream names a solution in any sub-batch.
      step.handIn(Fitness.random(row).nextLong(), tallies[row]);
    }
    return returns;
  }

  private double trial(NDArray values, int count, long seed, Rollout.Witness witness) {
    return Callbacks.call(
        () ->
            play(
                own(values).expandDims(0),
                count,
                row -> Rng.derive(seed, TRIAL_STREAM),
                statistics.scaling(),
                witness)[0]);
  }

  /** The mean return of each row of {@code solutions} over {@code count} episodes. */
  private double[] play(
      NDArray solutions,
      int count,
      IntToLongFunction seedOfRow,
      Scaling scaling,
      Rollout.Witness witness) {
    int size = (int) solutions.size(0);
    Room.require((long) size * count, architecture.inputShape().size(), DataType.FLOAT64, 3);
    List<RandomGenerator> streams = new ArrayList<>();
    for (int row = 0; row < size; row++) {
      long seed = seedOfRow.applyAsLong(row);
      IntStream.range(0, count).forEach(episode -> streams.add(new Rng(Rng.derive(seed, episode))));
    }
    Policies policies =
        Policies.of(architecture, mlp, solutions, count, space().backend() == Backend.host());
    double[] returns =
        Rollout.returns(environment, List.copyOf(streams), policies, scaling, witness);
    return IntStream.range(0, size)
        .mapToDouble(row -> Arrays.stream(returns, row * count, (row + 1) * count).sum() / count)
        .toArray();
  }
}
