package dev.evobook.search.diversity;

import dev.evobook.internal.Facades;
import dev.evobook.internal.checkpoint.State;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.GeneticOperator;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.operator.Crossover;
import dev.evobook.operator.Mutation;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Varies elites as a genetic algorithm does. */
final class OperatorEmitter implements Emitter {
  static final String KIND = "operators";

  private final Domain domain;

  /** The crossover, and then the mutations. */
  private List<GeneticOperator> operators;

  OperatorEmitter(Domain domain, Crossover crossover, List<Mutation> mutations) {
    this.domain = domain;
    this.operators =
        Stream.concat(Stream.of(Facades.open(crossover)), mutations.stream().map(Facades::open))
            .toList();
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public Matrix propose(Elites elites, int count, Rng rng) {
    Matrix rows = elites.drawValues(count + count % 2, rng);
    for (GeneticOperator operator : operators) {
      rows = operator.apply(rows, domain, rng);
    }
    return rows.rows() == count ? rows : rows.rowRange(0, count);
  }

  @Override
  public void visit(State state) {
    // Where the receiver has fewer, its last can take the saved settings.
    operators =
        IntStream.range(0, state.integer("count", operators.size()))
            .mapToObj(
                i ->
                    operators
                        .get(Math.min(i, operators.size() - 1))
                        .visit(state.within(Integer.toString(i))))
            .toList();
  }
}
