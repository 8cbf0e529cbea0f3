package dev.evobook.search;

import ai.djl.ndarray.NDArray;

/** The trait of a hook that may replace the next iterate, such as a projection. */
@FunctionalInterface
public interface PostIteration {
  /**
   * Gets the next iterate, for a distribution searcher its new center, and returns it, possibly
   * changed. The status is still that of the step before.
   */
  NDArray apply(Searcher searcher, NDArray z) throws Exception;
}
