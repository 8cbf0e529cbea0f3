package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.random.Rng;

/** Random matrices on the CPU. Every row has a stream of its own, so threads change nothing. */
public final class HostSampling {
  private static final long ONE = Double.doubleToRawLongBits(1);
  private static final long MANTISSA = (1L << 52) - 1;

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

  /** See {@link Backend#fractions}. The bits are those of a device's first row of noise. */
  static HostMatrix fractions(long seed, int count) {
    long key = Rng.derive(seed, 0);
    double[] values = HeapLimit.doubles(count, 1);
    Parallel.over(
        count,
        2,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] =
                Double.longBitsToDouble(ONE | (Rng.derive(key, i) & MANTISSA)) - 1 + 0x1p-53;
          }
        });
    return HostMatrix.wrap(count, 1, values);
  }

  /** See {@link Backend#chosen}. It compares the bits, and has no branch that chance decides. */
  static HostMatrix chosen(long seed, int count, double probability) {
    long key = Rng.derive(seed, 0);
    long limit = (long) Math.ceil(probability * 0x1p52 - 0.5);
    long[] words = new long[(int) ((count + 63L) / 64)];
    Parallel.over(
        words.length,
        64,
        (from, to) -> {
          for (int word = from; word < to; word++) {
            words[word] = flagsBelow(limit, key, 64 * word, Math.min(64, count - 64 * word));
          }
        });
    int total = 0;
    for (long word : words) {
      total += Long.bitCount(word);
    }
    int[] positions = new int[total];
    for (int word = 0, found = 0; word < words.length; word++) {
      for (long flags = words[word]; flags != 0; flags &= flags - 1) {
        positions[found++] = 64 * word + Long.numberOfTrailingZeros(flags);
      }
    }
    return HostMatrix.ofIndices(positions);
  }

  private static long flagsBelow(long limit, long key, int first, int count) {
    long flags = 0;
    for (int i = count - 1; i >= 0; i--) {
      flags = 2 * flags + (((Rng.derive(key, first + i) & MANTISSA) - limit) >>> 63);
    }
    return flags;
  }

  public static HostMatrix gaussian(long seed, int first, int rows, int cols) {
    double[] values = HeapLimit.doubles(rows, cols);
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
