package dev.evobook.function;

import dev.evobook.internal.support.Vectors;
import java.util.Arrays;

/**
 * What is random in a BBOB function: its optimum and its two rotations. The definitions leave the
 * generator open, so the seeds and the order of the draws are those that make COCO's instances.
 */
record BbobInstance(int function, int length, int instance) {
  /** What is added to the seed for an instance's second rotation. */
  static final int SECOND = 1_000_000;

  private static final long MODULUS = Integer.MAX_VALUE;
  private static final int SLOTS = 32;

  /** Functions 4 and 18 are variants of the ones before them, and share their draws. */
  private long seed() {
    return (function == 4 || function == 18 ? function - 1 : function) + 10_000L * instance;
  }

  /** A Cauchy number with two decimals, within 1,000 of zero. */
  double optimum() {
    double ratio = gaussian(1, 0)[0] / gaussian(1, 1)[0];
    return Math.max(-1000, Math.min(1000, Math.floor(1e4 * ratio + 0.5) / 100));
  }

  /** A point of a fine grid from -4 to 4, none of whose coordinates is 0. */
  double[] position(int offset) {
    return Arrays.stream(uniform(length, offset))
        .map(u -> 8 * Math.floor(1e4 * u) / 1e4 - 4)
        .map(x -> x == 0 ? -1e-5 : x)
        .toArray();
  }

  /** Normal vectors made orthonormal by Gram and Schmidt's method, as the columns of a matrix. */
  double[][] rotation(int offset) {
    double[] normal = gaussian(length * length, offset);
    double[][] columns = new double[length][];
    for (int j = 0; j < length; j++) {
      double[] column = Arrays.copyOfRange(normal, j * length, (j + 1) * length);
      for (double[] earlier : Arrays.copyOf(columns, j)) {
        double along = Vectors.dot(column, earlier);
        Arrays.setAll(column, i -> column[i] - along * earlier[i]);
      }
      double norm = Math.sqrt(Vectors.dot(column, column));
      columns[j] = Arrays.stream(column).map(value -> value / norm).toArray();
    }
    double[][] rows = new double[length][];
    Arrays.setAll(rows, i -> Arrays.stream(columns).mapToDouble(column -> column[i]).toArray());
    return rows;
  }

  /** Box and Muller's method, with all the radii drawn before the angles. */
  double[] gaussian(int count, int offset) {
    double[] u = uniform(2 * count, offset);
    double[] normal = new double[count];
    Arrays.setAll(
        normal, i -> Math.sqrt(-2 * Math.log(u[i])) * Math.cos(2 * Math.PI * u[count + i]));
    return normal;
  }

  /** Park and Miller's minimal standard generator, behind Bays and Durham's shuffle. */
  double[] uniform(int count, int offset) {
    long state = seed() + offset;
    long[] slots = new long[SLOTS];
    for (int i = SLOTS + 7; i >= 0; i--) {
      state = next(state);
      slots[i % SLOTS] = state; // the first eight are overwritten: they only warm it up
    }
    long drawn = slots[0];
    double[] numbers = new double[count];
    for (int i = 0; i < count; i++) {
      int slot = (int) (drawn / (MODULUS / SLOTS + 2));
      drawn = slots[slot];
      state = next(state);
      slots[slot] = state;
      numbers[i] = (double) drawn / MODULUS;
    }
    return numbers;
  }

  private static long next(long state) {
    return state * 16_807 % MODULUS;
  }
}
