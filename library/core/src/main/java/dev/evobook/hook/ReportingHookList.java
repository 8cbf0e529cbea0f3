package dev.evobook.hook;

/**
 * After-hooks, which may return a map that joins the status. Write one that returns nothing as a
 * block: {@code s -> { count[0]++; }}.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.afterStepHook().add("first", s -> Map.of("x0", s.best().value(0)));
 * }</pre>
 */
@SuppressWarnings({
  "overloads",
  "FunctionalInterfaceClash"
}) // The subtype makes lambdas unambiguous.
public final class ReportingHookList<T> extends HookList<T> {
  /** An empty list. */
  public ReportingHookList() {}

  /** Appends a hook that returns a map, or null. */
  public void add(ReportingHook<T> hook) {
    super.add(hook);
  }

  /** Appends a hook that returns a map, or replaces the one of that name. */
  public void add(String name, ReportingHook<T> hook) {
    super.add(name, hook);
  }
}
