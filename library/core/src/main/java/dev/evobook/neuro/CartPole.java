package dev.evobook.neuro;

import ai.djl.ndarray.types.Shape;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * Balance a pole by pushing its cart left (0) or right (1): the task of Barto, Sutton and Anderson
 * (1983), with the constants and Euler steps of Gymnasium's CartPole-v1. A policy sees the cart's
 * position and speed and the pole's angle and angular speed. Each step earns 1, for at most 500,
 * until the pole leans by 12 degrees or the cart is 2.4 m from the middle.
 *
 * <pre>{@code
 * PolicyProblem.of(new CartPole()).seed(1).build();
 * }</pre>
 */
public final class CartPole implements Environment {
  private static final double GRAVITY = 9.8;
  private static final double POLE_MASS = 0.1;
  private static final double TOTAL_MASS = 1.1;
  private static final double HALF_POLE = 0.5;
  private static final double PUSH = 10;
  private static final double SECONDS_A_STEP = 0.02;
  private static final double TRACK_END = 2.4;
  private static final double FALLEN = Math.toRadians(12);

  /** The task has no options. */
  public CartPole() {}

  @Override
  public Shape observationShape() {
    return new Shape(4);
  }

  @Override
  public ActionSpace actionSpace() {
    return ActionSpace.discrete(2);
  }

  @Override
  public int maxSteps() {
    return 500;
  }

  @Override
  public Episodes start(List<RandomGenerator> streams) {
    return startAt(
        streams.stream()
            .map(
                random ->
                    DoubleStream.generate(() -> 0.1 * random.nextDouble() - 0.05)
                        .limit(4)
                        .toArray())
            .toArray(double[][]::new));
  }

  static Episodes startAt(double[][] states) {
    return new Episodes() {
      @Override
      public double[][] observe() {
        return states;
      }

      @Override
      public double[] step(double[][] actions) {
        double[] rewards = new double[states.length];
        for (int i = 0; i < states.length; i++) {
          if (!isOver(i)) {
            advance(states[i], actions[i][0] == 1 ? PUSH : -PUSH);
            rewards[i] = 1;
          }
        }
        return rewards;
      }

      @Override
      public boolean isOver(int episode) {
        return Math.abs(states[episode][0]) > TRACK_END || Math.abs(states[episode][2]) > FALLEN;
      }
    };
  }

  /** The frictionless equations of motion. */
  private static void advance(double[] state, double force) {
    double sin = Math.sin(state[2]);
    double cos = Math.cos(state[2]);
    double drive = (force + POLE_MASS * HALF_POLE * state[3] * state[3] * sin) / TOTAL_MASS;
    double turning =
        (GRAVITY * sin - drive * cos)
            / (HALF_POLE * (4.0 / 3 - POLE_MASS / TOTAL_MASS * cos * cos));
    double[] rates = {
      state[1], drive - POLE_MASS / TOTAL_MASS * HALF_POLE * turning * cos, state[3], turning
    };
    for (int i = 0; i < state.length; i++) {
      state[i] += SECONDS_A_STEP * rates[i];
    }
  }
}
