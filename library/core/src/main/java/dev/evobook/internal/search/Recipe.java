package dev.evobook.internal.search;

import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Problem;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * How to make a searcher's algorithm afresh, which restoring does too.
 *
 * @param kind the algorithm's name, which is part of the file format
 * @param domain the coordinates in which the algorithm works
 */
public record Recipe(
    String kind,
    Problem problem,
    long seed,
    CommonOptions common,
    Domain domain,
    BiFunction<Domain, Rng, Algorithm> makerOn) {
  public Function<Rng, Algorithm> maker() {
    return rng -> makerOn.apply(domain, rng);
  }

  /** For an algorithm that sees users' units, and fixed variables too. */
  public Recipe inUsersUnits() {
    return new Recipe(kind, problem, seed, common, domain.user(), makerOn);
  }

  /** Call it in a scope. */
  public SearchState start() {
    SearchState state = new SearchState(this);
    Rows known = common.known();
    if (known != null) {
      state.startFrom(known);
    }
    return state;
  }
}
