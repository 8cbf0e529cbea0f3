package dev.evobook.neuro;

import ai.djl.ndarray.types.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Swing a rod up and hold it there with a torque of at most 2 N m, too weak to lift it directly:
 * the dynamics and rewards of Gymnasium's Pendulum-v1. A policy sees the cosine and sine of the
 * angle from upright, and the angular speed. Each of the 200 steps costs angle^2 + 0.1 speed^2 +
 * 0.001 torque^2.
 *
 * <pre>{@code
 * PolicyProblem.of(new Pendulum()).episodes(4).seed(1).build();
 * }</pre>
 */
public final class Pendulum implements Environment {
  private static final double GRAVITY = 10;
  private static final double MAX_TORQUE = 2;
  private static final double MAX_SPEED = 8;
  private static final double SECONDS_A_STEP = 0.05;

  /** A uniform rod of 1 kg and 1 m, about its end. */
  private static final double INERTIA = 1.0 / 3;

  /** The task has no options. */
  public Pendulum() {}

  @Override
  public Shape observationShape() {
    return new Shape(3);
  }

  @Override
  public ActionSpace actionSpace() {
    return ActionSpace.continuous(new double[] {-MAX_TORQUE}, new double[] {MAX_TORQUE});
  }

  @Override
  public int maxSteps() {
    return 200;
  }

  @Override
  public Episodes start(List<RandomGenerator> streams) {
    return startAt(
        streams.stream()
            .map(
                random ->
                    new double[] {
                      Math.PI * (2 * random.nextDouble() - 1), 2 * random.nextDouble() - 1
                    })
            .toArray(double[][]::new));
  }

  /** A state is the angle and the angular speed. */
  static Episodes startAt(double[][] states) {
    return new Episodes() {
      @Override
      public double[][] observe() {
        return Arrays.stream(states)
            .map(state -> new double[] {Math.cos(state[0]), Math.sin(state[0]), state[1]})
            .toArray(double[][]::new);
      }

      @Override
      public double[] step(double[][] actions) {
        double[] rewards = new double[states.length];
        Arrays.setAll(rewards, i -> -advance(states[i], limit(actions[i][0], MAX_TORQUE)));
        return rewards;
      }
    };
  }

  /** A semi-implicit Euler step; it returns the cost of the state that it leaves. */
  private static double advance(double[] state, double torque) {
    double angle = state[0] - 2 * Math.PI * Math.rint(state[0] / (2 * Math.PI));
    double speed = state[1];
    state[1] =
        limit(
            speed + SECONDS_A_STEP * (GRAVITY / 2 * Math.sin(angle) + torque) / INERTIA, MAX_SPEED);
    state[0] = angle + SECONDS_A_STEP * state[1];
    return angle * angle + 0.1 * speed * speed + 0.001 * torque * torque;
  }

  private static double limit(double value, double most) {
    return Math.max(-most, Math.min(most, value));
  }
}
