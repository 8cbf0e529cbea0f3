package dev.evobook.hook;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An after-hook whose results join the status.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * ReportingHook<Searcher> first = s -> Map.of("x0", s.best().value(0));
 * snes.afterStepHook().add(first);
 * }</pre>
 */
@FunctionalInterface
public interface ReportingHook<T> extends Hook<T> {
  /** Values by key, or null. Numbers and one-element NDArrays also go to the history. */
  @Nullable Map<String, ?> report(T subject) throws Exception;

  @Override
  default void run(T subject) throws Exception {
    report(subject);
  }
}
