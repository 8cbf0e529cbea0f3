package dev.evobook.memory;

import ai.djl.ndarray.NDArray;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Reclaimer;

/**
 * The two calls that bend the memory rule. Nothing in Evobook needs closing: arrays made in a
 * fitness function or hook are freed when it returns, and arrays that the library returns last as
 * long as they are referred to.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * List<NDArray> centers = new ArrayList<>();
 * snes.beforeStepHook().add(s -> centers.add(Memory.keep(s.center().mul(2))));
 * }</pre>
 */
public final class Memory {
  private Memory() {}

  /**
   * Lets an array outlive the fitness function, hook or scope that made it. It gets storage of its
   * own, and is freed when nothing refers to it any more.
   *
   * @return the same array
   */
  public static NDArray keep(NDArray array) {
    return Reclaimer.keep(array);
  }

  /** Runs {@code code} and frees the arrays that it made, apart from those it passed to keep. */
  public static void scope(Runnable code) {
    ArrayScope.run(code::run);
  }
}
