package dev.evobook.neuro;

import ai.djl.ndarray.types.Shape;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Shows the step with a large offset, a constant, and the step in tiny units; pays the action; and
 * ends on a negative one.
 */
class Ramp implements Environment {
  @Override
  public Shape observationShape() {
    return new Shape(3, 1);
  }

  @Override
  public ActionSpace actionSpace() {
    return ActionSpace.continuous(new double[] {-1}, new double[] {2});
  }

  @Override
  public int maxSteps() {
    return 5;
  }

  double[] observation(int step) {
    return new double[] {1000 + step * 1e-2, 7, step * 1e-5};
  }

  double[] rewards(double[][] actions) {
    return Arrays.stream(actions).mapToDouble(action -> action[0]).toArray();
  }

  @Override
  public Episodes start(List<RandomGenerator> streams) {
    return new Episodes() {
      private double[][] last = {};
      private int steps;

      @Override
      public double[][] observe() {
        return Collections.nCopies(streams.size(), observation(steps)).toArray(double[][]::new);
      }

      @Override
      public double[] step(double[][] actions) {
        steps++;
        last = actions;
        return rewards(actions);
      }

      @Override
      public boolean isOver(int episode) {
        return last[episode][0] < 0;
      }
    };
  }
}
