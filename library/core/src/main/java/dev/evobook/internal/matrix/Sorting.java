package dev.evobook.internal.matrix;

/**
 * Stable index sorts of primitive keys. Keys are dealt into about as many buckets as there are
 * keys, which leaves little for an insertion sort to do. Unlike a comparison sort this hardly
 * branches on the data.
 */
public final class Sorting {
  /** No more keys than this are left to the insertion sort in one bucket. */
  private static final int FEW = 16;

  private final double[][] columns;
  private final int[] order;
  private final long[] keys;
  private final int[] buckets;
  private final int[] spareOrder;
  private final long[] spareKeys;

  private Sorting(double[][] columns, int[] order) {
    int spare = order.length > FEW ? order.length : 0;
    this.columns = columns;
    this.order = order;
    this.keys = new long[order.length];
    this.buckets = new int[spare];
    this.spareOrder = new int[spare];
    this.spareKeys = new long[spare];
  }

  public static int[] range(int count) {
    int[] indices = new int[count];
    for (int i = 0; i < count; i++) {
      indices[i] = i;
    }
    return indices;
  }

  /**
   * The indices by the first keys, then by the second and so on. NaN comes last, and equals keep
   * their order.
   */
  static int[] order(double[]... columns) {
    return sort(range(columns[0].length), columns);
  }

  /** As {@link #order} for some indices, in place. */
  static int[] sort(int[] indices, double[]... columns) {
    new Sorting(columns, indices).sort(0, 0, indices.length);
    return indices;
  }

  /** The first index of {@link #order}. */
  static int first(double[][] columns) {
    int first = 0;
    for (int index = 1; index < columns[0].length; index++) {
      int comparison = columns[0][index] > columns[0][first] ? 1 : 0;
      for (int level = 0; comparison == 0 && level < columns.length; level++) {
        comparison = Long.compare(sortable(columns[level][index]), sortable(columns[level][first]));
      }
      first = comparison < 0 ? index : first;
    }
    return first;
  }

  /** A long that compares as the double does, with -0 equal to 0 and NaN above infinity. */
  static long sortable(double key) {
    long bits = Double.doubleToLongBits(key + 0.0);
    return bits ^ ((bits >> 63) >>> 1);
  }

  /** Only ties cost a sort by the next column. */
  private void sort(int level, int from, int to) {
    double[] column = columns[level];
    boolean rising = true;
    for (int i = from; i < to; i++) {
      keys[i] = sortable(column[order[i]]);
      rising &= i == from || keys[i - 1] <= keys[i];
    }
    if (to - from > FEW && !rising) {
      dealByValue(column, from, to);
    }
    insertionSort(from, to);
    if (level + 1 < columns.length) {
      for (int start = from, end = from + 1; end <= to; end++) {
        if (end == to || keys[end] != keys[start]) {
          if (end - start > 1) {
            sort(level + 1, start, end);
          }
          start = end;
        }
      }
    }
  }

  /** Buckets of equal width suit most data. What is not finite goes to the outer ones. */
  private void dealByValue(double[] column, int from, int to) {
    double low = Double.MAX_VALUE;
    double high = -Double.MAX_VALUE;
    for (int i = from; i < to; i++) {
      double value = column[order[i]];
      if (value < low && value >= -Double.MAX_VALUE) {
        low = value;
      }
      if (value > high && value <= Double.MAX_VALUE) {
        high = value;
      }
    }
    int last = 2 * (to - from);
    double scale = last / (high - low);
    if (!(scale > 0 && scale <= Double.MAX_VALUE)) {
      dealByBits(from, to);
      return;
    }
    for (int i = from; i < to; i++) {
      double place = (column[order[i]] - low) * scale;
      buckets[i] = place < last ? Math.max(0, (int) place) : last;
    }
    deal(from, to, last + 1);
  }

  /** Each such round takes at least 5 bits off the range, which bounds the depth for any data. */
  private void dealByBits(int from, int to) {
    long low = Long.MAX_VALUE;
    long high = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      low = Math.min(low, keys[i]);
      high = Math.max(high, keys[i]);
    }
    if (low < high) {
      int bucketBits = 32 - Integer.numberOfLeadingZeros(to - from);
      int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(high - low) - bucketBits);
      for (int i = from; i < to; i++) {
        buckets[i] = (int) ((keys[i] - low) >>> shift);
      }
      deal(from, to, 1 << bucketBits);
    }
  }

  /** A counting sort by bucket. Crowded ones are dealt again. */
  private void deal(int from, int to, int count) {
    int[] ends = new int[count + 1];
    for (int i = from; i < to; i++) {
      ends[buckets[i] + 1]++;
    }
    int fullest = 0;
    for (int bucket = 1, total = 0; bucket <= count; bucket++) {
      fullest = Math.max(fullest, ends[bucket]);
      total += ends[bucket];
      ends[bucket] = total;
    }
    System.arraycopy(keys, from, spareKeys, from, to - from);
    System.arraycopy(order, from, spareOrder, from, to - from);
    for (int i = from; i < to; i++) {
      int place = from + ends[buckets[i]]++;
      keys[place] = spareKeys[i];
      order[place] = spareOrder[i];
    }
    for (int bucket = 0, start = 0; fullest > FEW && bucket < count; start = ends[bucket++]) {
      if (ends[bucket] - start > FEW) {
        dealByBits(from + start, from + ends[bucket]);
      }
    }
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long key = keys[i];
      int index = order[i];
      int place = i;
      for (; place > from && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        order[place] = order[place - 1];
      }
      keys[place] = key;
      order[place] = index;
    }
  }
}
