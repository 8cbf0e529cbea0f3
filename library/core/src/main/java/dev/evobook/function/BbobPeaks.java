package dev.evobook.function;

import static dev.evobook.function.BbobMaps.outside;
import static dev.evobook.function.BbobMaps.ripple;
import static dev.evobook.function.BbobMaps.square;
import static dev.evobook.function.BbobMaps.times;
import static dev.evobook.function.BbobMaps.vector;

import dev.evobook.problem.Fitness;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Gallagher's Gaussian peaks, BBOB's functions 21 and 22. The first peak is the highest. */
final class BbobPeaks implements Fitness.Plain {
  private static final long serialVersionUID = 1;

  private final double[][] rotation;
  private final double[][] centers;
  private final double[][] steepness;
  private final double[] heights;

  BbobPeaks(BbobInstance drawn, int peaks, double reach, double firstCondition) {
    int n = drawn.length();
    rotation = drawn.rotation(0);
    heights = vector(peaks, peak -> peak == 0 ? 10 : 1.1 + 8 * (peak - 1.0) / (peaks - 2));
    centers = new double[peaks][];
    steepness = new double[peaks][];
    double[] places = drawn.uniform(n * peaks, 0);
    double[] conditions = shuffledLevels(drawn.uniform(peaks - 1, 0));
    for (int peak = 0; peak < peaks; peak++) {
      int first = peak * n;
      double spread = peak == 0 ? 0.8 * reach : reach;
      centers[peak] = times(rotation, vector(n, i -> spread * (2 * places[first + i] - 1)));
      double condition = peak == 0 ? firstCondition : Math.pow(1000, conditions[peak - 1]);
      double[] levels = shuffledLevels(drawn.uniform(n, 1000 * peak));
      steepness[peak] = vector(n, i -> Math.pow(condition, levels[i] - 0.5));
    }
  }

  /** Evenly spaced numbers from 0 to 1, in the order that sorts the keys. */
  private static double[] shuffledLevels(double[] keys) {
    return IntStream.range(0, keys.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> keys[i]))
        .mapToDouble(i -> BbobMaps.along(i, keys))
        .toArray();
  }

  @Override
  public double evaluate(double[] x) {
    double[] z = times(rotation, x);
    double highest = 0;
    for (int peak = 0; peak < heights.length; peak++) {
      double distance = 0;
      for (int i = 0; i < z.length; i++) {
        distance += steepness[peak][i] * square(z[i] - centers[peak][i]);
      }
      highest = Math.max(highest, heights[peak] * Math.exp(-distance / (2 * z.length)));
    }
    return square(ripple(10 - highest)) + outside(x);
  }
}
