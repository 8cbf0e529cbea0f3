package dev.evobook.hook;

/**
 * Code that runs at a fixed point of an evaluation or a step.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * Hook<Searcher> announce = s -> System.out.println(s);
 * snes.beforeStepHook().add(announce);
 * }</pre>
 */
@FunctionalInterface
public interface Hook<T> {
  /** Runs on the batch or the searcher. Arrays made here are freed when it returns. */
  void run(T subject) throws Exception;
}
