package dev.evobook.internal.memory;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Interrupts;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Runs code so that the arrays it makes are freed when it returns. */
public final class ArrayScope {
  public static final String FREED =
      "This array has been freed. Arrays made in a fitness function or hook, and the arrays passed to it,"
          + " last until it returns: call keep(array) inside it to use one later.";
  public static final String DJL_FREED = "Native resource has been released already.";

  private ArrayScope() {}

  /** Users' code that returns nothing. */
  public interface Action {
    void run() throws Exception;
  }

  /** Unchecked exceptions pass as they are; checked ones are wrapped with the same message. */
  public static <T extends @Nullable Object> T call(Callable<T> code) {
    ScopeStack.Level scope = ScopeStack.open();
    try {
      return code.call();
    } catch (Exception e) {
      throw unchecked(e);
    } finally {
      scope.close();
    }
  }

  public static void run(Action code) {
    call(
        () -> {
          code.run();
          return true;
        });
  }

  public static NDArray requireLive(NDArray array) {
    if (Checks.present("The array", array).isReleased()) {
      throw new IllegalStateException(FREED);
    }
    return array;
  }

  private static RuntimeException unchecked(Exception failure) {
    if (Interrupts.caused(failure)) {
      return Interrupts.raise();
    }
    if (DJL_FREED.equals(failure.getMessage())) {
      return new IllegalStateException(FREED, failure);
    }
    if (Devices.areMixedIn(failure)) {
      return new IllegalStateException(Devices.MIXED, failure);
    }
    return failure instanceof RuntimeException runtime
        ? runtime
        : new IllegalStateException(failure.getMessage(), failure);
  }
}
