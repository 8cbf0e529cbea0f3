package dev.evobook.internal.call;

/** Where a job is done: on this thread, on several, or elsewhere. */
public interface Scorer {
  /**
   * Completes or fails rows until all are done or a failure ends the job; throws on an interrupt.
   */
  void score(Job job);
}
