package dev.evobook.neuro;

import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Text;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;

/** Plays a population's episodes side by side, to their ends. */
final class Rollout {
  private final Environment.Episodes episodes;
  private final ActionSpace space;
  private final Policies policies;
  private final Scaling scaling;
  private final Witness witness;
  private final double[][] inputs;
  private final double[][] actions;
  private final double[] returns;
  private final boolean[] over;

  /** Sees every step of every episode; the arrays may change afterwards. */
  interface Witness {
    Witness NONE = (episode, observation, action) -> {};

    void see(int episode, double[] observation, double[] action);
  }

  private Rollout(
      Environment environment,
      List<RandomGenerator> streams,
      Policies policies,
      Scaling scaling,
      Witness witness) {
    this.episodes =
        Checks.present("What the environment's start returns", environment.start(streams));
    this.space = environment.actionSpace();
    this.policies = policies;
    this.scaling = scaling;
    this.witness = witness;
    this.inputs = new double[streams.size()][(int) environment.observationShape().size()];
    this.actions = new double[streams.size()][];
    this.returns = new double[streams.size()];
    this.over = new boolean[streams.size()];
  }

  /** The sum of the rewards of each stream's episode. */
  static double[] returns(
      Environment environment,
      List<RandomGenerator> streams,
      Policies policies,
      Scaling scaling,
      Witness witness) {
    Rollout rollout = new Rollout(environment, streams, policies, scaling, witness);
    boolean running = true;
    for (int left = environment.maxSteps(); running && left > 0; left--) {
      Interrupts.check();
      running = ArrayScope.call(rollout::step);
    }
    return rollout.returns;
  }

  /** Returns whether any episode goes on. */
  private boolean step() {
    double[][] observations = episodes.observe();
    require("observe", "row", observations == null ? 0 : observations.length, over.length);
    for (int row = 0; row < over.length; row++) {
      if (!over[row]) {
        normalize(Objects.requireNonNull(observations)[row], inputs[row]);
      }
    }
    double[][] outputs = policies.forward(inputs);
    for (int row = 0; row < over.length; row++) {
      if (!over[row]) {
        actions[row] = space.action(outputs[row]);
        witness.see(row, Objects.requireNonNull(observations)[row], actions[row]);
      }
    }
    double[] rewards = episodes.step(actions);
    require("step", "reward", rewards == null ? 0 : rewards.length, over.length);
    boolean running = false;
    for (int row = 0; row < over.length; row++) {
      if (!over[row]) {
        returns[row] += Objects.requireNonNull(rewards)[row];
        over[row] = episodes.isOver(row);
        running |= !over[row];
      }
    }
    return running;
  }

  private void normalize(double[] observation, double[] input) {
    if (observation.length != input.length) {
      throw new IllegalStateException(
          "The environment's observationShape has "
              + Text.count(input.length, "value")
              + ", but observe gave a row of "
              + observation.length);
    }
    for (int i = 0; i < input.length; i++) {
      input[i] = scaling.apply(i, observation[i]);
    }
  }

  private static void require(String method, String what, int got, int wanted) {
    if (got != wanted) {
      throw new IllegalStateException(
          "The environment's "
              + method
              + " must give a "
              + what
              + " for each of the "
              + wanted
              + " episodes, ended ones too, but gave "
              + got);
    }
  }
}
