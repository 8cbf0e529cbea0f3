package dev.evobook.internal.matrix;

import java.util.stream.IntStream;

/** Spreads numbered pieces of work over the cores. Results must not depend on who does a piece. */
public final class Parallel {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /**
   * Shorter pieces lose more to waking a thread, and to the engine's spinning ones, than they gain.
   */
  private static final long WORTHWHILE = 1 << 18;

  private Parallel() {}

  /** Work on the items from {@code from} up to, not including, {@code to}. */
  public interface Range {
    void run(int from, int to);
  }

  /** Covers 0 to {@code count}, where an item takes about {@code nanosEach} nanoseconds. */
  public static void over(int count, long nanosEach, Range work) {
    long pieces = Math.min(Math.min(count, 8L * CORES), count * nanosEach / WORTHWHILE);
    if (CORES == 1 || pieces < 2) {
      work.run(0, count);
      return;
    }
    IntStream.range(0, (int) pieces)
        .parallel()
        .forEach(
            piece ->
                work.run(
                    (int) ((long) count * piece / pieces), (int) (count * (piece + 1L) / pieces)));
  }
}
