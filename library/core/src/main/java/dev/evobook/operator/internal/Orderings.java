package dev.evobook.operator.internal;

import java.util.random.RandomGenerator;

/** The operators of permutations. Each changes its first argument in place and returns it. */
final class Orderings {
  private static final int LONGEST_SHIFT = 3;

  private Orderings() {}

  /** Davis, 1985: after a kept stretch come the other elements, in the partner's cyclic order. */
  static double[] order(double[] x, double[] partner, RandomGenerator random) {
    int length = x.length;
    int last = random.nextInt(length);
    int kept = 1 + random.nextInt(length);
    boolean[] taken = new boolean[length];
    for (int i = 0; i < kept; i++) {
      taken[(int) x[(last - i + length) % length]] = true;
    }
    int to = last;
    for (int i = 1; i <= length; i++) {
      double element = partner[(last + i) % length];
      if (!taken[(int) element]) {
        x[++to % length] = element;
      }
    }
    return x;
  }

  static double[] swap(double[] x, RandomGenerator random) {
    int first = random.nextInt(x.length);
    exchange(x, first, another(first, x.length, random));
    return x;
  }

  static double[] invert(double[] x, RandomGenerator random) {
    int first = random.nextInt(x.length);
    int second = another(first, x.length, random);
    reverse(x, Math.min(first, second), Math.max(first, second));
    return x;
  }

  /** Rotates a stretch by a few places, which carries the elements at one end to the other. */
  static double[] shift(double[] x, RandomGenerator random) {
    int first = random.nextInt(x.length);
    int second = another(first, x.length, random);
    int from = Math.min(first, second);
    int to = Math.max(first, second);
    int moved = Math.min(to - from, 1 + random.nextInt(LONGEST_SHIFT));
    int cut = first < second ? from + moved : to + 1 - moved;
    reverse(x, from, cut - 1);
    reverse(x, cut, to);
    reverse(x, from, to);
    return x;
  }

  /** An index below {@code count} other than {@code index}, if there is one. */
  static int another(int index, int count, RandomGenerator random) {
    return count == 1 ? index : (index + 1 + random.nextInt(count - 1)) % count;
  }

  private static void reverse(double[] x, int first, int last) {
    for (int i = first, j = last; i < j; i++, j--) {
      exchange(x, i, j);
    }
  }

  private static void exchange(double[] x, int i, int j) {
    double held = x[i];
    x[i] = x[j];
    x[j] = held;
  }
}
