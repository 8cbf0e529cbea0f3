package dev.evobook.search.population;

import dev.evobook.internal.Facades;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Checks;
import dev.evobook.operator.Crossover;
import dev.evobook.operator.Mutation;
import dev.evobook.operator.Selection;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import java.util.List;

/**
 * The options of searchers that breed by selection, crossover and mutation.
 *
 * <pre>{@code
 * var searcher = GeneticAlgorithm.on(TestFunctions.sphere(5).seed(1).build())
 *     .crossover(Crossover.uniform()).mutation(Mutation.polynomial(20)).build();
 * searcher.run(20);
 * }</pre>
 */
public abstract class GeneticBuilder<B extends GeneticBuilder<B>> extends PopulationBuilder<B> {
  private Selection selection = Selection.tournament(2);
  private Crossover crossover;
  private List<Mutation> mutations;

  /**
   * {@code forNumbers} is the crossover for variables that are neither binary nor a permutation.
   */
  GeneticBuilder(Problem problem, Crossover forNumbers) {
    super(problem);
    Domain domain = domain();
    if (domain.isPermutation()) {
      crossover = Crossover.order();
      mutations =
          List.of(Mutation.inversion().probability(0.5), Mutation.shift().probability(0.25));
    } else if (Candidates.areBinary(domain)) {
      crossover = Crossover.uniform();
      mutations = List.of(Mutation.bitFlip());
    } else {
      crossover = forNumbers;
      mutations = List.of(Mutation.polynomial(20));
    }
  }

  /** How parents are chosen. */
  @Option(value = "how parents are chosen", byDefault = "tournament of 2")
  public final B selection(Selection selection) {
    this.selection = Checks.present("The selection", selection);
    return self();
  }

  /**
   * How two parents make two children.
   *
   * @throws IllegalArgumentException if it does not fit the variables
   */
  @Option(
      value = "how two parents make two children",
      byDefault = "SBX; uniform for binary variables; order for a permutation")
  public final B crossover(Crossover crossover) {
    Facades.open(Checks.present("The crossover", crossover)).requireFits(domain());
    this.crossover = crossover;
    return self();
  }

  /**
   * The mutations of each child, in order; none turns mutation off.
   *
   * @throws IllegalArgumentException if one does not fit the variables
   */
  @Option(
      value = "mutations of each child, in order",
      byDefault =
          "polynomial; bit flip for binary variables; inversion and shift for a permutation")
  public final B mutation(Mutation... mutations) {
    for (Mutation mutation : mutations) {
      Facades.open(Checks.present("The mutation", mutation)).requireFits(domain());
    }
    this.mutations = List.of(mutations);
    return self();
  }

  final Breeding breeding() {
    return new Breeding(
        domain(),
        Facades.open(selection),
        Facades.open(crossover),
        mutations.stream().map(Facades::open).toList());
  }
}
