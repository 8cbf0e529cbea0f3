package dev.evobook.internal.call;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Work on a pooled thread. Unlike a Future, it can be awaited after it was interrupted. */
final class PooledTask<T> {
  private static final ExecutorService THREADS =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "evobook-worker");
            thread.setDaemon(true);
            return thread;
          });

  private final CountDownLatch ended = new CountDownLatch(1);
  private @Nullable Thread thread;
  private boolean interrupted;
  private @Nullable Runnable onEnd;
  private @Nullable T result;
  private @Nullable Throwable failure;

  private PooledTask() {}

  static <T> PooledTask<T> start(Supplier<T> work) {
    PooledTask<T> errand = new PooledTask<>();
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    THREADS.execute(
        () -> {
          Thread.currentThread().setContextClassLoader(loader);
          errand.perform(work);
        });
    return errand;
  }

  synchronized void interrupt() {
    interrupted = true;
    if (thread != null) {
      thread.interrupt();
    }
  }

  boolean await(Duration limit) throws InterruptedException {
    return ended.await(limit.toNanos(), TimeUnit.NANOSECONDS);
  }

  void await() throws InterruptedException {
    ended.await();
  }

  synchronized void whenEnded(Runnable action) {
    if (ended.getCount() == 0) {
      action.run();
    } else {
      onEnd = action;
    }
  }

  /** After the end: what the work returned, or what it threw. */
  T result() {
    if (failure instanceof Error error) {
      throw error;
    } else if (failure instanceof RuntimeException exception) {
      throw exception;
    }
    return Objects.requireNonNull(result);
  }

  private void perform(Supplier<T> work) {
    synchronized (this) {
      thread = Thread.currentThread();
      if (interrupted) {
        thread.interrupt();
      }
    }
    try {
      result = work.get();
    } catch (RuntimeException | Error e) {
      failure = e;
    } finally {
      synchronized (this) {
        thread = null;
        ended.countDown();
        if (onEnd != null) {
          onEnd.run();
        }
      }
    }
  }
}
