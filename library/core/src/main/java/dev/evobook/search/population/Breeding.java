package dev.evobook.search.population;

import dev.evobook.internal.array.Chance;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.random.Rng;
import dev.evobook.internal.state.State;
import dev.evobook.internal.state.Stateful;
import dev.evobook.operator.internal.Picker;
import dev.evobook.operator.internal.Variation;
import dev.evobook.problem.internal.Domain;
import java.util.ArrayList;
import java.util.List;

/** A searcher's operators, and how they make children. */
final class Breeding implements Stateful {
  private final Domain domain;
  private Picker selection;
  private Variation crossover;
  private List<Variation> mutations;

  Breeding(Domain domain, Picker selection, Variation crossover, List<Variation> mutations) {
    this.domain = domain;
    this.selection = selection;
    this.crossover = crossover;
    this.mutations = mutations;
  }

  /** Children of the first {@code eligible} rows, which go from best to worst. */
  Matrix children(Matrix ranked, int eligible, int count, Rng rng) {
    Matrix rows =
        crossover.apply(
            ranked.takeRows(
                selection.pick(eligible, count + count % 2, new Chance(domain.backend(), rng))),
            domain,
            rng);
    if (rows.rows() > count) {
      rows = rows.rowRange(0, count);
    }
    for (Variation mutation : mutations) {
      rows = mutation.apply(rows, domain, rng);
    }
    return rows;
  }

  @Override
  public void visit(State state) {
    selection = selection.visit(state.within("selection"));
    crossover = crossover.visit(state.within("crossover"));
    List<Variation> visited = new ArrayList<>();
    int count = state.integer("mutations", mutations.size());
    for (int i = 0; i < count; i++) {
      // Where the receiver has fewer, any operator can take the saved settings.
      visited.add(
          (i < mutations.size() ? mutations.get(i) : crossover)
              .visit(state.within("mutation." + i)));
    }
    mutations = visited;
  }
}
