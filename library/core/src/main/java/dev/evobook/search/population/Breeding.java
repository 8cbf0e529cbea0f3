package dev.evobook.search.population;

import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.operator.GeneticOperator;
import dev.evobook.internal.operator.ParentSelection;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import java.util.ArrayList;
import java.util.List;

/** A searcher's operators, and how they make children. */
final class Breeding implements Stateful {
  private final Domain domain;
  private ParentSelection selection;
  private GeneticOperator crossover;
  private List<GeneticOperator> mutations;

  Breeding(
      Domain domain,
      ParentSelection selection,
      GeneticOperator crossover,
      List<GeneticOperator> mutations) {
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
                selection.pick(
                    eligible, count + count % 2, new RandomColumns(domain.backend(), rng))),
            domain,
            rng);
    if (rows.rows() > count) {
      rows = rows.rowRange(0, count);
    }
    for (GeneticOperator mutation : mutations) {
      rows = mutation.apply(rows, domain, rng);
    }
    return rows;
  }

  @Override
  public void visit(State state) {
    selection = selection.visit(state.within("selection"));
    crossover = crossover.visit(state.within("crossover"));
    List<GeneticOperator> visited = new ArrayList<>();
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
