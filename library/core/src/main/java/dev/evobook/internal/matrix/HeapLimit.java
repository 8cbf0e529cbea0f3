package dev.evobook.internal.matrix;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.support.Text;
import java.util.Locale;

/** Refuses, with its size, a matrix that cannot fit. */
public final class HeapLimit {
  private static final long MAX_ELEMENTS = Integer.MAX_VALUE - 8;

  private HeapLimit() {}

  /** Checks that the heap could hold {@code copies} such matrices at once. */
  public static void require(long rows, long cols, DataType type, int copies) {
    double bytes = (double) rows * cols * type.getNumOfBytes();
    if (rows * cols > MAX_ELEMENTS || bytes * copies > Runtime.getRuntime().maxMemory()) {
      throw refusal(rows, cols, type, copies);
    }
  }

  /** As the other form, but matrices that the engine holds take none of the heap. */
  public static void require(Backend backend, long rows, long cols, DataType type, int copies) {
    require(rows, cols, type, backend instanceof HostBackend ? copies : 0);
  }

  public static double[] doubles(int rows, int cols) {
    return (double[]) allocate(rows, cols, DataType.FLOAT64);
  }

  static Object allocate(int rows, int cols, DataType type) {
    long size = (long) rows * cols;
    if (size > 1 << 20) {
      require(rows, cols, type, 1);
    }
    try {
      return type == DataType.FLOAT32 ? new float[(int) size] : new double[(int) size];
    } catch (OutOfMemoryError e) {
      throw refusal(rows, cols, type, 1);
    }
  }

  private static IllegalArgumentException refusal(long rows, long cols, DataType type, int copies) {
    return new IllegalArgumentException(
        String.format(
            Locale.ROOT,
            "%,d x %,d %s values take %s%s, which does not fit: %s. Use fewer solutions or FLOAT32, or give Java more memory with -Xmx.",
            rows,
            cols,
            type.name(),
            Text.gigabytes((double) rows * cols * type.getNumOfBytes()),
            copies > 1 ? ", and a search holds " + copies + " such arrays" : "",
            rows * cols > MAX_ELEMENTS
                ? "one array holds at most 2.1 billion values"
                : "Java may use "
                    + Text.gigabytes((double) Runtime.getRuntime().maxMemory())
                    + " in all"));
  }
}
