package dev.evobook.neuro;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import dev.evobook.decorator.Vectorized;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Provenance;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Checks;
import dev.evobook.ranking.Sense;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evolves a policy: a network that turns an environment's observations into actions. The fitness,
 * to be maximized, is the mean return of some episodes. The solutions of one step all play the same
 * episodes, so that luck does not decide their ranks.
 *
 * <pre>{@code
 * var balance = PolicyProblem.of(new CartPole()).seed(1).build();
 * Pgpe.on(balance).build().run(2);
 * }</pre>
 */
public abstract class PolicyProblem extends NetworkProblem {
  /** Sets apart the episodes of {@link #meanReturn} from any that a search plays. */
  private static final long TRIAL_STREAM = -7;

  final boolean normalizing;
  ObservationStatistics statistics;
  private final PolicyFitness playing;

  private PolicyProblem(Builder options, TaskInfo info) {
    super(options, Architecture.of(options.factory, info, new Shape(info.obsLength())));
    Environment environment = options.environment;
    normalizing = options.normalizing;
    rehearse(
        "the environment (" + info + ")",
        network -> environment.actionSpace().action(network.forward(new double[info.obsLength()])));
    playing =
        new PolicyFitness(
            architecture,
            environment,
            options.episodes,
            normalizing,
            space().backend() == Backend.host());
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

    /**
     * The number of episodes whose mean return is a fitness; 4 by default.
     *
     * @throws IllegalArgumentException if {@code count} is below 1
     */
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

  /**
   * The mean return of a solution on episodes that no search has seen. A seed fixes which.
   *
   * @throws IllegalArgumentException if {@code episodeCount} is below 1
   */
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

  @Vectorized
  @Override
  protected final NDArray fitness(NDArray x) {
    return x.getManager()
        .create(
            playing.score(
                x,
                new PolicyFitness.Brief(statistics.scaling(), null),
                PerBatchFunction.Reports.NONE));
  }

  @Override
  final @Nullable Scaling scaling() {
    return normalizing ? statistics.scaling() : null;
  }

  /** A batch that no searcher asked for plays its own episodes, and leaves the statistics alone. */
  private UserFunction fitnessOfStep(Provenance.@Nullable Origin origin) {
    if (origin == null) {
      return briefed(
              playing,
              new PolicyFitness.Brief(statistics.scaling(), null),
              PerBatchFunction.Reports.NONE)
          .vectorize();
    }
    ObservationStatistics.Step step = statistics.during(origin);
    return briefed(
            playing,
            new PolicyFitness.Brief(step.scaling(), Steps.sharedSeed(origin)),
            step::handIn)
        .vectorize();
  }

  private double trial(NDArray values, int count, long seed, Rollout.Witness witness) {
    return ArrayScope.call(
        () ->
            playing
                .play(
                    own(values).expandDims(0),
                    count,
                    row -> Rng.derive(seed, TRIAL_STREAM),
                    statistics.scaling(),
                    witness)[0]);
  }
}
