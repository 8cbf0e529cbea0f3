package dev.evobook.internal.matrix;

import java.util.Arrays;

/** {@link HostElementwise}'s loops for floats, with a sine and a cosine that the JIT vectorizes. */
final class FloatElementwise {
  /** Up to here, a number of half turns times each of the first two parts of pi is exact. */
  private static final float LARGEST_ANGLE = 8192;

  // Pi in three parts, of which the first two have 12 bits (Cody and Waite, 1980).
  private static final float PI_HIGH = (float) (Math.rint(Math.PI * 0x1p10) / 0x1p10);
  private static final float PI_MIDDLE = (float) (Math.rint((Math.PI - PI_HIGH) * 0x1p28) / 0x1p28);
  private static final float PI_LOW = (float) (Math.PI - PI_HIGH - PI_MIDDLE);

  /** A sum with this has no bits left for a fraction. */
  private static final float ROUNDER = 0x1.8p23f;

  private FloatElementwise() {}

  static void apply(Binary function, float[] a, float[] b, float[] out) {
    int n = out.length;
    switch (function) {
      case ADD -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] + b[i];
        }
      }
      case SUB -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] - b[i];
        }
      }
      case MUL -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] * b[i];
        }
      }
      case DIV -> {
        for (int i = 0; i < n; i++) {
          out[i] = a[i] / b[i];
        }
      }
      case MIN -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.min(a[i], b[i]);
        }
      }
      case MAX -> {
        for (int i = 0; i < n; i++) {
          out[i] = Math.max(a[i], b[i]);
        }
      }
      default -> throw new IllegalArgumentException(function + " is no arithmetic.");
    }
  }

  /** The two arrays must differ. */
  static void apply(Unary function, float[] in, float[] out) {
    switch (function) {
      case ABS -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = Math.abs(in[i]);
        }
      }
      case SQRT -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = (float) Math.sqrt(in[i]);
        }
      }
      case SIN, COS -> wave(function == Unary.SIN, in, out);
      default -> throw new IllegalArgumentException(function + " has no loop for floats.");
    }
  }

  /** The loops are separate, since the JIT leaves a long one scalar. */
  private static void wave(boolean sine, float[] angles, float[] out) {
    boolean small = areSmall(angles, out);
    lessHalfTurns(angles, out);
    if (sine) {
      sineSeries(out);
    } else {
      cosineSeries(out);
    }
    turnOver(angles, out);
    for (int i = 0; !small && i < out.length; i++) {
      if (Math.abs(angles[i]) > LARGEST_ANGLE) {
        out[i] = (float) (sine ? Math.sin(angles[i]) : Math.cos(angles[i]));
      }
    }
  }

  /** A comparison would not vectorize, so a large angle is made to overflow, and then to be NaN. */
  private static boolean areSmall(float[] angles, float[] spare) {
    for (int i = 0; i < spare.length; i++) {
      spare[i] = Math.abs(angles[i]) * (Float.MAX_VALUE / LARGEST_ANGLE) * 0;
    }
    return spare[0] == 0 && Arrays.equals(spare, 0, spare.length - 1, spare, 1, spare.length);
  }

  private static void lessHalfTurns(float[] angles, float[] out) {
    for (int i = 0; i < out.length; i++) {
      float turns = halfTurns(angles[i]);
      out[i] = angles[i] - turns * PI_HIGH - turns * PI_MIDDLE - turns * PI_LOW;
    }
  }

  /** Each half turn changes the sign. */
  private static void turnOver(float[] angles, float[] out) {
    for (int i = 0; i < out.length; i++) {
      float half = halfTurns(angles[i]) * 0.5f;
      out[i] *= 1 - 4 * Math.abs(half - (half + ROUNDER - ROUNDER));
    }
  }

  private static float halfTurns(float angle) {
    return angle * (float) (1 / Math.PI) + ROUNDER - ROUNDER;
  }

  private static void sineSeries(float[] x) {
    for (int i = 0; i < x.length; i++) {
      float t = x[i] * x[i];
      float tail = -1f / 5040 + t * (1f / 362880 - t * (1f / 39916800));
      x[i] *= 1 + t * (-1f / 6 + t * (1f / 120 + t * tail));
    }
    // Rounding must not give a sine beyond 1, of which an arcsine would be NaN.
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(-1, Math.min(1, x[i]));
    }
  }

  private static void cosineSeries(float[] x) {
    for (int i = 0; i < x.length; i++) {
      float t = x[i] * x[i];
      float tail = 1f / 40320 + t * (-1f / 3628800 + t * (1f / 479001600));
      x[i] = 1 + t * (-1f / 2 + t * (1f / 24 + t * (-1f / 720 + t * tail)));
    }
  }

  /**
   * The JIT vectorizes no sum, so the eighths are first added as arrays. The two spare arrays are
   * each an eighth long.
   */
  static double sumByEighths(float[] values, float[] part, float[] sums) {
    System.arraycopy(values, 0, sums, 0, sums.length);
    for (int eighth = 1; eighth < 8; eighth++) {
      System.arraycopy(values, eighth * part.length, part, 0, part.length);
      apply(Binary.ADD, sums, part, sums);
    }
    return sum(sums, 0, sums.length) + sum(values, 8 * sums.length, values.length);
  }

  /** Eights are added as floats, which need not wait for each other, and their sums as doubles. */
  static double sum(float[] values, int from, int to) {
    double total = 0;
    int i = from;
    for (; i < to - 7; i += 8) {
      total +=
          ((values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]))
              + ((values[i + 4] + values[i + 5]) + (values[i + 6] + values[i + 7]));
    }
    for (; i < to; i++) {
      total += values[i];
    }
    return total;
  }
}
