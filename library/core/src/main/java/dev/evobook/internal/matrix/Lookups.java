package dev.evobook.internal.matrix;

import dev.evobook.internal.random.Rng;

/** Questions about keys that a sort would answer, but in more time. */
final class Lookups {
  private Lookups() {}

  /** See {@link Backend#firstEquals}. It uses a hash table of row numbers plus 1. */
  static double[] firstEquals(double[] keys) {
    int bits = Math.min(30, 34 - Integer.numberOfLeadingZeros(keys.length));
    int[] table = new int[1 << bits];
    double[] firsts = new double[keys.length];
    for (int row = 0; row < keys.length; row++) {
      double key = keys[row];
      if (Double.isNaN(key)) {
        firsts[row] = row;
        continue;
      }
      int slot = (int) (Rng.derive(Double.doubleToRawLongBits(key + 0.0), 0) >>> -bits);
      while (table[slot] != 0 && keys[table[slot] - 1] != key) {
        slot = (slot + 1) & (table.length - 1);
      }
      if (table[slot] == 0) {
        table[slot] = row + 1;
      }
      firsts[row] = table[slot] - 1;
    }
    return firsts;
  }

  /**
   * See {@link Backend#atPlace}. This is Hoare's selection, with a random pivot and no branch on
   * the keys.
   */
  static double atPlace(double[] keys, int place) {
    double[] open = keys.clone();
    int wanted = place;
    for (int count = keys.length; ; ) {
      double pivot = open[(int) ((Rng.derive(wanted, count) >>> 1) % count)];
      int below = 0;
      int above = 0;
      for (int i = 0; i < count; i++) {
        below += isBelow(open[i], pivot);
        above += isBelow(pivot, open[i]);
      }
      if (wanted >= below && wanted < count - above) {
        return pivot;
      }
      double side = wanted < below ? 1 : -1;
      wanted -= wanted < below ? 0 : count - above;
      int kept = 0;
      for (int i = 0; i < count; i++) {
        open[kept] = open[i];
        kept += isBelow(open[i] * side, pivot * side);
      }
      count = kept;
    }
  }

  private static int isBelow(double key, double other) {
    return key < other ? 1 : 0;
  }
}
