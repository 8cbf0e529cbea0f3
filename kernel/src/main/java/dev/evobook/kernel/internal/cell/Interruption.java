package dev.evobook.kernel.internal.cell;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The host answers an interrupt at once, while the cell's thread is still finishing its step. The
 * cell is held open for it, or its last frame would be lost and the next cell would run beside it.
 */
final class Interruption {
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(12);
  private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private Interruption() {}

  /** Waits for the cell's thread, and says what became of it. */
  static String await(String threadPrefix) {
    long start = System.nanoTime();
    while (cellIsRunning(threadPrefix)) {
      if (System.nanoTime() - start > PATIENCE_NANOS) {
        return "Interrupted, but code from a cell is still running in the background. A search"
            + " stops when its fitness function returns; restart the kernel to end anything else.";
      }
      LockSupport.parkNanos(POLL_NANOS);
    }
    return "Interrupted. Every variable is kept, and a search goes on when you run it again.";
  }

  private static boolean cellIsRunning(String threadPrefix) {
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> thread.getKey().getName().startsWith(threadPrefix))
        .flatMap(thread -> Arrays.stream(thread.getValue()))
        .anyMatch(frame -> frame.getClassName().startsWith("REPL."));
  }
}
