package dev.evobook.search;

import ai.djl.ndarray.NDArray;

/**
 * The trait of a hook that may replace the next iterate, such as a projection.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.postIteration((s, z) -> z.clip(-1, 1));
 * }</pre>
 */
@FunctionalInterface
public interface PostIteration {
  /**
   * Gets the next iterate, for a distribution searcher its new center, and returns it, possibly
   * changed. The status is still that of the step before.
   */
  NDArray apply(Searcher searcher, NDArray z) throws Exception;
}
