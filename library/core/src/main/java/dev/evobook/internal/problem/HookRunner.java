package dev.evobook.internal.problem;

import dev.evobook.hook.Hook;
import dev.evobook.hook.HookList;
import dev.evobook.hook.ReportingHook;
import dev.evobook.internal.Facades;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.memory.ArrayScope;
import java.util.Map;
import java.util.function.Consumer;

/** Runs hooks, each in a scope of its own. */
public final class HookRunner {
  private HookRunner() {}

  public static <T> void run(HookList<T> hooks, T subject) {
    for (Hook<T> hook : Facades.open(hooks).items()) {
      ArrayScope.run(() -> hook.run(subject));
    }
  }

  /** Hands on each hook's outputs before the next hook runs. */
  public static <T> void report(
      HookList<T> hooks, T subject, Consumer<Map<String, Object>> outputs) {
    for (Hook<T> hook : Facades.open(hooks).items()) {
      if (hook instanceof ReportingHook<T> reporting) {
        outputs.accept(ArrayScope.call(() -> StatusEntries.freeze(reporting.report(subject))));
      } else {
        ArrayScope.run(() -> hook.run(subject));
      }
    }
  }
}
