package dev.evobook.internal.call;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * What one evaluation leaves behind, such as a program's folder. Only the caller learns whether the
 * evaluation failed, by a time limit or a missing output, so it is the caller that keeps or
 * discards it.
 */
public final class Evidence {
  /** For the functions that can leave nothing. */
  static final Evidence NONE = new Evidence();

  private static final ThreadLocal<Evidence> CURRENT = new ThreadLocal<>();

  private final List<Item> items = new CopyOnWriteArrayList<>();

  /** One thing that is left. */
  public interface Item {
    /** Sentences to follow the message of a failure. */
    String describe();

    void discard();
  }

  /** Hands the item to the evaluation that this thread is making; false if there is none. */
  public static boolean leave(Item item) {
    Evidence evidence = CURRENT.get();
    return evidence != null && evidence.items.add(item);
  }

  /** Takes back an item that this thread has left. */
  public static void withdraw(Item item) {
    Evidence evidence = CURRENT.get();
    if (evidence != null) {
      evidence.items.remove(item);
    }
  }

  <T> T gather(Callable<T> call) throws Exception {
    Evidence outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return call.call();
    } finally {
      CURRENT.set(outer);
    }
  }

  boolean isEmpty() {
    return items.isEmpty();
  }

  void discard() {
    if (!isEmpty()) {
      items.forEach(Item::discard);
    }
  }

  /** The failure, with what is left in its message. */
  Throwable explain(Throwable failure) {
    if (isEmpty() || failure instanceof Error) {
      return failure;
    }
    List<String> parts = new ArrayList<>(List.of(new Job.Failure(0, 0, failure).message()));
    items.forEach(item -> parts.add(item.describe()));
    String message = String.join("\n", parts);
    Throwable explained =
        failure instanceof SetupMistake
            ? new SetupMistake(message)
            : new IllegalStateException(message, failure.getCause());
    explained.setStackTrace(failure.getStackTrace());
    return explained;
  }
}
