package dev.evobook.internal.support;

import java.nio.channels.ClosedByInterruptException;
import java.util.concurrent.CancellationException;

/** Turns the many ways in which an interrupt shows itself into one exception. */
public final class Interrupts {
  private Interrupts() {}

  /** Thrown in place of finishing the work; the thread's interrupt flag stays set. */
  public static final class Interrupted extends CancellationException {
    private static final long serialVersionUID = 1;

    Interrupted() {
      super("Interrupted. Nothing is lost: the search can go on from here.");
    }
  }

  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw new Interrupted();
    }
  }

  /** Sets the flag again, which catching an {@link InterruptedException} has cleared. */
  public static Interrupted raise() {
    Thread.currentThread().interrupt();
    return new Interrupted();
  }

  public static boolean caused(Throwable failure) {
    Throwable cause = failure;
    for (int depth = 0; cause != null && depth < 20; depth++, cause = cause.getCause()) {
      if (cause instanceof InterruptedException
          || cause instanceof Interrupted
          || cause instanceof ClosedByInterruptException) {
        return true;
      }
    }
    return false;
  }
}
