package dev.evobook.internal.array;

import java.util.Arrays;

/** Stable index sorts of primitive keys. */
public final class Sorting {
  private Sorting() {}

  public static int[] range(int count) {
    int[] indices = new int[count];
    for (int i = 0; i < count; i++) {
      indices[i] = i;
    }
    return indices;
  }

  /** The indices by rising key. NaN comes last, and equal keys keep their order. */
  public static int[] order(double[] keys) {
    return order(keys, range(keys.length));
  }

  /**
   * As {@link #order(double[])} for some indices; sorting by several keys goes from minor to major.
   */
  public static int[] order(double[] keys, int[] indices) {
    int count = indices.length;
    long[] bits = new long[count];
    for (int i = 0; i < count; i++) {
      bits[i] = sortable(keys[indices[i]]);
    }
    int[] order = indices.clone();
    sort(bits, order, 0, count, 0);
    return order;
  }

  /** The indices by the first keys, then by the second and so on. Only ties cost a further sort. */
  static int[] lexicographic(double[][] keys) {
    int[] order = order(keys[0], range(keys[0].length));
    breakTies(keys, 0, order, 0, order.length);
    return order;
  }

  /** The first index of {@link #lexicographic}. */
  static int first(double[][] keys) {
    int first = 0;
    for (int index = 1; index < keys[0].length; index++) {
      int comparison = 0;
      for (int level = 0; comparison == 0 && level < keys.length; level++) {
        comparison = Long.compare(sortable(keys[level][index]), sortable(keys[level][first]));
      }
      first = comparison < 0 ? index : first;
    }
    return first;
  }

  private static void breakTies(double[][] keys, int level, int[] order, int from, int to) {
    if (level + 1 == keys.length) {
      return;
    }
    for (int start = from, end = from + 1; end <= to; end++) {
      if (end == to || sortable(keys[level][order[end]]) != sortable(keys[level][order[start]])) {
        if (end - start > 1) {
          int[] tied = order(keys[level + 1], Arrays.copyOfRange(order, start, end));
          System.arraycopy(tied, 0, order, start, tied.length);
          breakTies(keys, level + 1, order, start, end);
        }
        start = end;
      }
    }
  }

  /** A long that compares as the double does, with -0 equal to 0 and NaN above infinity. */
  private static long sortable(double key) {
    long bits = Double.doubleToLongBits(key + 0.0);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /**
   * Deals the keys into about as many buckets as there are keys, by their place between the
   * smallest and the largest, and sorts crowded buckets in the same way. Unlike a comparison sort
   * it hardly branches on the data. Each level takes at least 5 bits off the range, which bounds
   * the depth.
   */
  private static void sort(long[] keys, int[] order, int from, int to, int depth) {
    int count = to - from;
    if (count > 24) {
      long low = Long.MAX_VALUE;
      long high = Long.MIN_VALUE;
      for (int i = from; i < to; i++) {
        low = Math.min(low, keys[i]);
        high = Math.max(high, keys[i]);
      }
      if (low == high) {
        return;
      }
      int bucketBits = 32 - Integer.numberOfLeadingZeros(count);
      int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(high - low) - bucketBits);
      int[] ends = new int[(1 << bucketBits) + 1];
      long[] oldKeys = Arrays.copyOfRange(keys, from, to);
      int[] oldOrder = Arrays.copyOfRange(order, from, to);
      for (long key : oldKeys) {
        ends[(int) ((key - low) >>> shift) + 1]++;
      }
      for (int bucket = 1; bucket < ends.length; bucket++) {
        ends[bucket] += ends[bucket - 1];
      }
      for (int i = 0; i < count; i++) {
        int place = from + ends[(int) ((oldKeys[i] - low) >>> shift)]++;
        keys[place] = oldKeys[i];
        order[place] = oldOrder[i];
      }
      for (int bucket = 0, start = 0; bucket < ends.length; start = ends[bucket++]) {
        if (ends[bucket] - start > 24) {
          sort(keys, order, from + start, from + ends[bucket], depth + 1);
        }
      }
    }
    if (depth == 0) {
      insertionSort(keys, order);
    }
  }

  private static void insertionSort(long[] keys, int[] order) {
    for (int i = 1; i < keys.length; i++) {
      long key = keys[i];
      int index = order[i];
      int place = i;
      for (; place > 0 && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        order[place] = order[place - 1];
      }
      keys[place] = key;
      order[place] = index;
    }
  }
}
