package dev.evobook.kernel.internal.host;

import dev.evobook.kernel.internal.display.Bundle;
import java.util.function.Function;
import jdk.jshell.JShell;

/** All that the extension needs from a Java kernel. */
interface Host {
  JShell shell();

  /** The number in brackets beside the running cell. */
  int cellNumber();

  /** Shows results of this type in this way. */
  <T> void register(Class<T> type, Function<T, Bundle> view);

  /** Adds an output to the running cell. */
  void display(String id, Bundle bundle);

  /** Replaces the output of this id. */
  void update(String id, Bundle bundle);
}
