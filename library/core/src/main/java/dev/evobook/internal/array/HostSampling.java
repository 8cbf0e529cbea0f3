package dev.evobook.internal.array;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.random.Rng;

/** Random matrices on the CPU. Every row has a stream of its own, so threads change nothing. */
public final class HostSampling {
  private HostSampling() {}

  static HostMatrix uniform(long seed, int rows, double[] low, double[] range, DataType type) {
    HostMatrix result = HostMatrix.allocate(rows, low.length, type);
    Parallel.over(
        rows,
        low.length,
        (from, to) -> {
          double[] values = new double[low.length];
          for (int row = from; row < to; row++) {
            Rng rng = new Rng(Rng.derive(seed, row));
            for (int i = 0; i < values.length; i++) {
              values[i] = rng.nextDouble() * range[i] + low[i];
            }
            result.writeRow(row, values);
          }
        });
    return result;
  }

  public static HostMatrix gaussian(long seed, int first, int rows, int cols) {
    double[] values = Room.doubles(rows, cols);
    Parallel.over(
        rows,
        2L * cols,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            fillGaussian(seed, first + row, values, row * cols, cols);
          }
        });
    return HostMatrix.wrap(rows, cols, values);
  }

  /**
   * Writes the population in one pass, with no matrix of noise in between. Its rows are those from
   * {@code first} on, which is even when they are mirrored.
   */
  public static HostMatrix sample(
      long seed,
      int first,
      int rows,
      double[] center,
      double[] scale,
      boolean mirrored,
      DataType type) {
    int cols = center.length;
    int uses = mirrored ? 2 : 1;
    HostMatrix result = HostMatrix.allocate(rows, cols, type);
    if (FloatKernels.suit(type, cols)) {
      FloatKernels.sample(seed, first, center, scale, uses, result);
      return result;
    }
    Parallel.over(
        (rows + uses - 1) / uses,
        3L * cols,
        (from, to) -> {
          double[] noise = new double[cols];
          double[] solution = new double[cols];
          for (int draw = from; draw < to; draw++) {
            fillGaussian(seed, first / uses + draw, noise, 0, cols);
            for (int use = 0; use < uses && draw * uses + use < rows; use++) {
              shift(center, scale, noise, use == 0 ? 1 : -1, solution);
              result.writeRow(draw * uses + use, solution);
            }
          }
        });
    return result;
  }

  private static void shift(
      double[] center, double[] scale, double[] noise, double sign, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = center[i] + noise[i] * scale[i] * sign;
    }
  }

  private static void fillGaussian(long seed, int row, double[] out, int offset, int count) {
    Rng rng = new Rng(Rng.derive(seed, row));
    for (int i = offset; i < offset + count; i++) {
      out[i] = rng.nextGaussian();
    }
  }
}
