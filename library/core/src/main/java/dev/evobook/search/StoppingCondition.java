package dev.evobook.search;

/**
 * The trait of a hook that can end a run. Conditions are checked before every step, and OR-ed.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.runUntil(s -> s.status().number("best_eval") < 0.1);
 * }</pre>
 */
@FunctionalInterface
public interface StoppingCondition {
  /** Whether the run should end here. */
  boolean shouldStop(Searcher searcher) throws Exception;

  /** What {@link Searcher#stopReason} reports when this condition fires. */
  default String reason() {
    return getClass().isSynthetic() || getClass().isAnonymousClass()
        ? "a stopping condition holds"
        : getClass().getSimpleName();
  }
}
