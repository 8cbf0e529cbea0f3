package dev.evobook.search;

/** The trait of a hook that can end a run. Conditions are checked before every step, and OR-ed. */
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
