package dev.evobook.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GaussianProcessTest {
  private static final boolean[] REALS = new boolean[3];
  private static final double[][] POINTS = SpaceFilling.sobol(3, 0, 60, 1);
  private static final double[][] OTHERS = SpaceFilling.sobol(3, 0, 100, 2);

  private static double wave(double[] x) {
    return Math.sin(5 * x[0]) + x[1] * x[1];
  }

  private static double[] outputs(ToDoubleFunction<double[]> function) {
    return Arrays.stream(POINTS).mapToDouble(function).toArray();
  }

  private static GaussianProcess fit(ToDoubleFunction<double[]> function) {
    return GaussianProcess.fit(POINTS, outputs(function), REALS, false, 100);
  }

  private static double predict(GaussianProcess model, double[] point) {
    return model.warp().invert(model.mean(point));
  }

  private static double slope(ToDoubleFunction<double[]> function, double[] at, int i) {
    double[] up = at.clone();
    double[] down = at.clone();
    up[i] += 1e-4;
    down[i] -= 1e-4;
    return (function.applyAsDouble(up) - function.applyAsDouble(down)) / 2e-4;
  }

  @Test
  void predictsASmoothFunctionOnAnyScaleWithinItsOwnIntervals() {
    for (double scale : new double[] {1e-200, 1, 1e200}) {
      GaussianProcess model = fit(x -> scale * wave(x));
      int covered = 0;
      for (double[] x : OTHERS) {
        assertThat(predict(model, x) / scale).isCloseTo(wave(x), within(0.02));
        double error = model.mean(x) - model.warp().apply(scale * wave(x));
        covered += Math.abs(error) < 2 * model.predict(x).deviation() ? 1 : 0;
      }
      assertThat(covered).isGreaterThan(85);
    }
  }

  @Test
  void followsAnOutputOverManyDecadesOfEitherSign() {
    for (int sign : new int[] {1, -1}) {
      GaussianProcess model = fit(x -> sign * Math.exp(8 * wave(x)));
      for (double[] x : OTHERS) {
        assertThat(predict(model, x) / Math.exp(8 * wave(x))).isCloseTo(sign, within(0.15));
      }
    }
  }

  @Test
  void findsTheSizeOfTheNoise() {
    Rng rng = new Rng(1);
    GaussianProcess model = fit(x -> wave(x) + 0.1 * rng.nextGaussian());
    double noise = model.warp().invert(model.noise()) - model.warp().invert(0);
    assertThat(noise).isBetween(0.07, 0.13);
  }

  @Test
  void theOrderOfChoicesMeansNothing() {
    boolean[] choice = {false, false, true};
    double[] outputs = outputs(x -> wave(x) + Math.sin(Math.floor(4 * x[2])));
    double[] means = new double[2];
    int[][] labels = {{0, 1, 2, 3}, {2, 0, 3, 1}};
    for (int k = 0; k < 2; k++) {
      int[] label = labels[k];
      double[][] points =
          Arrays.stream(POINTS)
              .map(x -> new double[] {x[0], x[1], label[(int) (4 * x[2])]})
              .toArray(double[][]::new);
      means[k] =
          predict(
              GaussianProcess.fit(points, outputs, choice, false, 100),
              new double[] {0.3, 0.6, label[1]});
    }
    assertThat(means[1])
        .isEqualTo(means[0])
        .isCloseTo(Math.sin(1.5) + 0.36 + Math.sin(1), within(0.05));
  }

  @Test
  void takesRepeatedPointsAndConstantOutputs() {
    double[][] same = {POINTS[0], POINTS[0], POINTS[0]};
    assertThat(
            predict(GaussianProcess.fit(same, new double[] {1, 2, 3}, REALS, false, 9), POINTS[0]))
        .isCloseTo(2, within(0.1));
    assertThat(predict(fit(x -> 0.1), OTHERS[0])).isEqualTo(0.1);
  }

  @Test
  void believingAPointKeepsTheMeanAndEndsTheDoubt() {
    GaussianProcess model = fit(x -> Math.sin(30 * x[0] * x[1]));
    GaussianProcess sure = model.believing(List.of(OTHERS[0]));
    assertThat(sure.mean(OTHERS[1])).isCloseTo(model.mean(OTHERS[1]), within(1e-6));
    assertThat(sure.predict(OTHERS[0]).deviation())
        .isLessThan(model.predict(OTHERS[0]).deviation() / 10);
  }

  @Test
  void gradientsAgreeWithDifferences() {
    GaussianProcess model = fit(x -> Math.sin(9 * x[0] * x[1]) + x[2]);
    GaussianProcess.Slopes slopes = model.slopes(OTHERS[0]);
    for (int i = 0; i < 3; i++) {
      assertThat(slopes.ofMean()[i]).isCloseTo(slope(model::mean, OTHERS[0], i), within(1e-4));
      assertThat(slopes.ofDeviation()[i])
          .isCloseTo(slope(x -> model.predict(x).deviation(), OTHERS[0], i), within(1e-4));
    }
    var likelihood = new Likelihood(REALS, POINTS, outputs(GaussianProcessTest::wave), true);
    double[] parameters = {0.2, -1, -2, 0.5, -4, -1, 0, 0.3};
    double[] gradient = new double[parameters.length];
    likelihood.at(parameters, gradient);
    IntStream.range(0, parameters.length)
        .forEach(
            i ->
                assertThat(gradient[i])
                    .isCloseTo(
                        slope(p -> likelihood.at(p, new double[p.length]), parameters, i),
                        within(1e-4)));
  }

  @Test
  void theMinimizerFollowsRosenbrocksValleyToABound() {
    BoxMinimizer.Smooth valley =
        (x, gradient) -> {
          double wall = x[1] - x[0] * x[0];
          gradient[0] = 2 * (x[0] - 1) - 400 * wall * x[0];
          gradient[1] = 200 * wall;
          return 100 * wall * wall + (1 - x[0]) * (1 - x[0]);
        };
    var minimizer =
        new BoxMinimizer(
            valley, new double[] {-1.2, 1}, new double[] {-2, -2}, new double[] {0.5, 2}, 0.5);
    assertThat(minimizer.descend(200, 1e-14).point())
        .containsExactly(new double[] {0.5, 0.25}, within(1e-5));
  }
}
