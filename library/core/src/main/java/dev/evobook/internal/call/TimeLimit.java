package dev.evobook.internal.call;

import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Text;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Runs a call on another thread and interrupts it when its time is up. */
public final class TimeLimit {
  /** Java cannot stop a thread that ignores its interrupt, so their number is what is limited. */
  static final int MOST_STUCK = 8;

  private static final Duration GRACE = Duration.ofMillis(200);

  /** Ending another program takes longer, and is sure to finish. */
  private static final Duration GRACE_OF_A_PROGRAM = Duration.ofSeconds(10);

  private static final AtomicInteger STUCK = new AtomicInteger();

  private TimeLimit() {}

  /** Too many calls are stuck for another to be started. No failure policy hides this. */
  public static final class Overrun extends IllegalStateException {
    private static final long serialVersionUID = 1;

    Overrun(int stuck) {
      super(
          stuck
              + " evaluations ignored the interrupt at their time limit and are still running, so no more are started."
              + " Wait for them to end, or restart Java, and make the function check Thread.currentThread().isInterrupted()");
    }
  }

  /** The calls that were given up on and have not ended yet. */
  public static int stuckThreads() {
    return STUCK.get();
  }

  static Matrix within(Duration limit, Supplier<Matrix> call, Evidence evidence) {
    if (STUCK.get() >= MOST_STUCK) {
      throw new Overrun(STUCK.get());
    }
    PooledTask<Matrix> errand = PooledTask.start(call);
    try {
      if (errand.await(limit)) {
        return errand.result();
      }
    } catch (InterruptedException e) {
      abandon(errand, evidence);
      throw Interrupts.raise();
    }
    String ignored =
        abandon(errand, evidence) ? "" : " and ignored the interrupt; its thread is still running";
    throw new IllegalStateException(
        "The evaluation passed its time limit of "
            + Text.number(limit.toNanos() / 1e9)
            + " s"
            + ignored);
  }

  /** Says whether the call ended. */
  private static boolean abandon(PooledTask<?> errand, Evidence evidence) {
    errand.interrupt();
    try {
      if (errand.await(evidence.isEmpty() ? GRACE : GRACE_OF_A_PROGRAM)) {
        return true;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    STUCK.incrementAndGet();
    errand.whenEnded(STUCK::decrementAndGet);
    return false;
  }
}
