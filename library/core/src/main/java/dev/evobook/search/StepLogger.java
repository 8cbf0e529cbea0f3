package dev.evobook.search;

/**
 * The trait of a hook that runs last in every step, when the status and history are complete.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.attach(new StepLogger() {
 *     public String name() { return "announce"; }
 *     public void log(Searcher searcher) { System.out.println(searcher); }
 * });
 * }</pre>
 */
public interface StepLogger {
  /** Attaching a logger replaces an attached one of the same name. */
  String name();

  /** Looks at the finished step. */
  void log(Searcher searcher) throws Exception;

  /** Called when a run ends without an exception, also after an interrupt. */
  default void runEnded(Searcher searcher) throws Exception {}
}
