package dev.evobook.internal.support;

import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Standard output that cannot flood a notebook, where a flood loses messages. Each writer may write
 * at once for a while; beyond that, text is gathered and written ten times a second.
 */
public final class Console {
  private static final long INTERVAL_NANOS = 100_000_000;
  private static final int BURST = 200;

  private static final StringBuilder GATHERED = new StringBuilder();
  private static PrintStream target = System.out;
  private static boolean flushIsDue;
  private static long bytesPerSecond;
  private static long freeAt = System.nanoTime();

  private double allowance = BURST;
  private long lastWrite = System.nanoTime();

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(Console::flush));
    } catch (IllegalStateException alreadyShuttingDown) {
      flushIsDue = false;
    }
  }

  /** Makes writers wait rather than pass a notebook server's data rate limit; 0 lifts the limit. */
  public static synchronized void limitRate(long limit) {
    bytesPerSecond = limit;
  }

  public static synchronized void flush() {
    flushIsDue = false;
    if (!GATHERED.isEmpty()) {
      String text = GATHERED.toString();
      GATHERED.setLength(0);
      target.print(text);
      target.flush();
    }
  }

  /** Tells the user of something that is no error, but must not go unseen. */
  public static void notice(String text) {
    new Console().print(text + "\n");
  }

  public void print(String text) {
    long wait = gather(text, mayWriteNow());
    if (wait > INTERVAL_NANOS) {
      LockSupport.parkNanos(wait);
    }
  }

  /** Writes what has been gathered, unless that too is happening too often. */
  public void settle() {
    if (mayWriteNow()) {
      flush();
    }
  }

  private synchronized boolean mayWriteNow() {
    long now = System.nanoTime();
    allowance = Math.min(BURST, allowance + (double) (now - lastWrite) / INTERVAL_NANOS);
    lastWrite = now;
    if (allowance < 1) {
      return false;
    }
    allowance--;
    return true;
  }

  /** Returns how far, in nanoseconds, the output is ahead of the rate limit. */
  private static synchronized long gather(String text, boolean writeNow) {
    if (!target.equals(System.out)) {
      flush();
      target = System.out;
    }
    GATHERED.append(text);
    if (writeNow) {
      flush();
    } else if (!flushIsDue) {
      flushIsDue = true;
      CompletableFuture.delayedExecutor(INTERVAL_NANOS, TimeUnit.NANOSECONDS, Runnable::run)
          .execute(Console::flush);
    }
    long now = System.nanoTime();
    freeAt =
        bytesPerSecond == 0
            ? now
            : Math.max(freeAt, now) + text.length() * 1_000_000_000L / bytesPerSecond;
    return freeAt - now;
  }
}
