package dev.evobook.internal.support;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lets a notebook's kernel see what is about to run, so that it can warn of outdated code. */
public final class RunWatch {
  private static volatile @Nullable Consumer<Object> watcher;

  private RunWatch() {}

  public static void use(Consumer<Object> newWatcher) {
    watcher = newWatcher;
  }

  /** The user's functions that this object holds are about to be called, on any thread. */
  public static void running(Object owner) {
    Consumer<Object> current = watcher;
    if (current != null) {
      current.accept(owner);
    }
  }
}
