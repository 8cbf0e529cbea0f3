package dev.evobook.search.population;

import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.operator.Candidates;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.solution.SolutionBatch;
import org.jspecify.annotations.Nullable;

/**
 * The options of searchers that keep a population.
 *
 * <pre>{@code
 * var searcher = DifferentialEvolution.on(TestFunctions.sphere(5).seed(1).build())
 *     .initialPopulation(new double[] {1, 1, 1, 1, 1}).build();
 * searcher.run(20);
 * }</pre>
 */
public abstract class PopulationBuilder<B extends PopulationBuilder<B>> extends SearcherBuilder<B> {
  private static final int SMALLEST = 4;

  private int popsize;
  private @Nullable HostMatrix initial;

  PopulationBuilder(Problem problem) {
    super(problem);
  }

  /** The number of solutions that are kept, and of new ones in a step. */
  @Option(
      value = "solutions in the population and in a step",
      byDefault = "the algorithm's own rule, mostly 100; DE's grows from about 20 to 100")
  public final B popsize(int popsize) {
    this.popsize = Checks.atLeast("popsize", popsize, SMALLEST);
    return self();
  }

  /**
   * Solutions for the first step, which evaluates them. If they are fewer than the population,
   * random ones join them; if they are more, the best survive.
   *
   * @throws IllegalArgumentException if a solution is outside the bounds, or of the wrong kind
   */
  @Option(
      value = "solutions for the first step; random ones fill up the rest",
      byDefault = "drawn within the initial bounds")
  public final B initialPopulation(double[]... solutions) {
    Checks.atLeast("The number of solutions in initialPopulation", solutions.length, 1);
    initial = Candidates.requireValid("initialPopulation", solutions, domain().user());
    return self();
  }

  /**
   * The values of a batch as the solutions for the first step.
   *
   * @throws IllegalArgumentException if a solution is outside the bounds, or of the wrong kind
   */
  public final B initialPopulation(SolutionBatch batch) {
    return initialPopulation(batch.toDoubleArray());
  }

  final int popsizeOr(int byDefault) {
    return popsize > 0 ? popsize : byDefault;
  }

  final boolean hasBudget() {
    return budgetOrZero() > 0;
  }

  final int initialSize() {
    return initial == null ? 0 : initial.rows();
  }

  final @Nullable Matrix initial() {
    return initial == null ? null : domain().backend().place(domain().fromUser(initial));
  }

  final Domain searchSpace() {
    return domain();
  }
}
