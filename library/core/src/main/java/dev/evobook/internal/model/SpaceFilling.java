package dev.evobook.internal.model;

import dev.evobook.internal.random.Rng;
import dev.evobook.internal.support.Interrupts;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;

/** Points that cover a space evenly. */
public final class SpaceFilling {
  private static final double WHOLE = 0x1p52;

  private SpaceFilling() {}

  /** A stretch of Sobol's sequence in the unit cube, with its digits shifted by the seed. */
  public static double[][] sobol(int length, int from, int count, long seed) {
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(length);
    double[][] points = new double[count][];
    for (int row = 0; row < count; row++) {
      points[row] = row == 0 ? sequence.skipTo(from) : sequence.nextVector();
      for (int i = 0; i < length; i++) {
        points[row][i] = ((long) (points[row][i] * WHOLE) ^ (Rng.derive(seed, i) >>> 12)) / WHOLE;
      }
    }
    return points;
  }

  /**
   * At most {@code count} of the points, by index: {@code first}, and then always the farthest from
   * those taken. That thins the clusters of a search, and keeps its outliers. It ends early when
   * all the rest are nearer than {@code leastGap} to one that is taken.
   */
  public static int[] farthestFirst(
      double[][] points, boolean[] choice, int first, int count, double leastGap) {
    if (points.length <= count && leastGap == 0) {
      return IntStream.range(0, points.length).toArray();
    }
    double[] gaps = new double[points.length];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    int[] taken = new int[count];
    for (int k = 0, next = first; k < count; k++) {
      Interrupts.check();
      if (gaps[next] < leastGap * leastGap) {
        return Arrays.copyOf(taken, k);
      }
      taken[k] = next;
      gaps[next] = -1;
      for (int i = 0; i < points.length; i++) {
        gaps[i] = Math.min(gaps[i], squaredDistance(points[i], points[taken[k]], choice));
      }
      for (int i = 0; i < points.length; i++) {
        next = gaps[i] > gaps[next] ? i : next;
      }
    }
    return taken;
  }

  public static double squaredDistance(double[] a, double[] b, boolean[] choice) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      double gap = choice[i] && a[i] != b[i] ? 1 : a[i] - b[i];
      sum += gap * gap;
    }
    return sum;
  }
}
