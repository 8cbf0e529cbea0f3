package dev.evobook.internal.search;

import dev.evobook.internal.Facades;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Problem;
import java.util.function.Function;

/**
 * How to make a searcher's algorithm afresh, which restoring does too.
 *
 * @param kind the algorithm's name, which is part of the file format
 */
public record Recipe(
    String kind, Problem problem, long seed, long snapshotBudget, Function<Rng, Algorithm> maker) {
  /** Call it in a scope. */
  public SearchState start() {
    return new SearchState(Facades.open(problem), seed, maker);
  }
}
