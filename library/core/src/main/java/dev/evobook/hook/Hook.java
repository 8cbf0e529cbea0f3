package dev.evobook.hook;

/** Code that runs at a fixed point of an evaluation or a step. */
@FunctionalInterface
public interface Hook<T> {
  /** Runs on the batch or the searcher. Arrays made here are freed when it returns. */
  void run(T subject) throws Exception;
}
