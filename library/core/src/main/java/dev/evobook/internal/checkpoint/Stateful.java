package dev.evobook.internal.checkpoint;

/** Something whose options and state go into a checkpoint. */
public interface Stateful {
  /**
   * Passes every field through {@code state}, as in {@code sigma = state.number("sigma", sigma)}.
   */
  void visit(State state);
}
