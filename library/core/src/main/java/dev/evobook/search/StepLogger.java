package dev.evobook.search;

/** The trait of a hook that runs last in every step, when the status and history are complete. */
public interface StepLogger {
  /** Attaching a logger replaces an attached one of the same name. */
  String name();

  /** Looks at the finished step. */
  void log(Searcher searcher) throws Exception;

  /** Called when a run ends without an exception, also after an interrupt. */
  default void runEnded(Searcher searcher) throws Exception {}
}
