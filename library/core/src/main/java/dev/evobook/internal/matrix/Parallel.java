package dev.evobook.internal.matrix;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Spreads numbered pieces of work over the cores. Results must not depend on who does a piece.
 *
 * <p>A step is many short passes, and waking a thread takes as long as one of them. So unlike the
 * JDK's pool, a helper stays awake for a moment after its work, and the caller never waits for one
 * that has not begun.
 */
public final class Parallel {
  /** A limit that the user has set for the JDK's pool holds here too. */
  private static final int CORES =
      Math.min(
          Runtime.getRuntime().availableProcessors(), ForkJoinPool.getCommonPoolParallelism() + 1);

  /** A shorter piece loses more to moving its data between the cores' caches than it gains. */
  private static final long PIECE_NANOS = 25_000;

  private static final long AWAKE_NANOS = 1_000_000;
  private static final Queue<Pass> OPEN = new ConcurrentLinkedQueue<>();
  private static final AtomicInteger AWAKE = new AtomicInteger();
  private static final Executor HELPERS = Executors.newCachedThreadPool(Parallel::daemon);

  private Parallel() {}

  /** Work on the items from {@code from} up to, not including, {@code to}. */
  public interface Range {
    void run(int from, int to);
  }

  /** Covers 0 to {@code count}, where an item takes about {@code nanosEach} nanoseconds. */
  public static void over(int count, long nanosEach, Range work) {
    int pieces = (int) Math.min(Math.min(count, 8L * CORES), count * nanosEach / PIECE_NANOS);
    if (CORES == 1 || pieces < 2) {
      work.run(0, count);
      return;
    }
    Pass pass = new Pass(count, pieces, work);
    OPEN.add(pass);
    try {
      wake(Math.min(CORES, pieces) - 1);
      pass.takePart(true);
    } finally {
      OPEN.remove(pass);
    }
    pass.finish();
  }

  private static void wake(int helpers) {
    for (int awake = AWAKE.get(); awake < helpers; awake = AWAKE.get()) {
      if (AWAKE.compareAndSet(awake, awake + 1)) {
        HELPERS.execute(Parallel::help);
      }
    }
  }

  /** Yielding leaves the core to the compiler or the engine, if they want it. */
  @SuppressWarnings("ThreadPriorityCheck")
  private static void help() {
    try {
      for (long busy = System.nanoTime(); System.nanoTime() - busy < AWAKE_NANOS; Thread.yield()) {
        for (Pass pass : OPEN) {
          pass.takePart(false);
          busy = System.nanoTime();
        }
      }
    } finally {
      AWAKE.decrementAndGet();
    }
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(null, work, "evobook-arithmetic", 0, false);
    thread.setDaemon(true);
    return thread;
  }

  private static final class Pass {
    private final int count;
    private final int pieces;
    private final Range work;
    private final AtomicInteger begun = new AtomicInteger();
    private final AtomicInteger fromBack = new AtomicInteger();
    private final AtomicInteger ended = new AtomicInteger();
    private volatile @Nullable Throwable failure;

    Pass(int count, int pieces, Range work) {
      this.count = count;
      this.pieces = pieces;
      this.work = work;
    }

    /** The caller works from the front and helpers from the back, so rows stay in one cache. */
    void takePart(boolean asCaller) {
      for (int front = 0; begun.get() < pieces && begun.getAndIncrement() < pieces; front++) {
        int piece = asCaller ? front : pieces - fromBack.incrementAndGet();
        try {
          work.run((int) ((long) count * piece / pieces), (int) (count * (piece + 1L) / pieces));
        } catch (RuntimeException | Error e) {
          failure = e;
        } finally {
          ended.incrementAndGet();
        }
      }
    }

    /** Waits for the pieces that helpers have begun, and throws what any piece threw. */
    @SuppressWarnings("ThreadPriorityCheck")
    void finish() {
      while (ended.get() < pieces) {
        Thread.yield();
      }
      if (failure instanceof Error error) {
        throw error;
      } else if (failure instanceof RuntimeException exception) {
        throw exception;
      }
    }
  }
}
