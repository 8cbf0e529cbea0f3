package dev.evobook.search.population;

import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.support.Checks;
import dev.evobook.operator.Crossover;
import dev.evobook.problem.Problem;
import dev.evobook.search.Option;

/**
 * The options of searchers for several objectives.
 *
 * <pre>{@code
 * var searcher = Nsga2.on(TestFunctions.zdt1(5).seed(1).build())
 *     .hypervolume(11, 11).build();
 * searcher.run(20);
 * }</pre>
 */
public abstract class ParetoBuilder<B extends ParetoBuilder<B>> extends GeneticBuilder<B> {
  private double[] reference = {};
  private HostMatrix front = HostMatrix.wrap(0, 0, new double[0]);

  ParetoBuilder(String searcher, Problem problem, Crossover forNumbers) {
    super(problem, forNumbers);
    if (problem.senses().size() == 1) {
      throw new IllegalArgumentException(
          searcher
              + " trades off several objectives, but this problem has one: use GeneticAlgorithm, DifferentialEvolution or CmaEs.");
    }
  }

  /** Adds "hypervolume" to the status, from this point on the bad side of every objective. */
  @Option(value = "reference point for the status key hypervolume", byDefault = "not measured")
  public final B hypervolume(double... reference) {
    String what = "The reference point of hypervolume";
    this.reference =
        Checks.finite(what, Inputs.vector(what, reference, domain().schema().objectives()));
    return self();
  }

  /**
   * Adds "igd" to the status: the mean distance from these points, one a row, to the population.
   */
  @Option(value = "known front for the status key igd", byDefault = "not measured")
  public final B igd(double[][] front) {
    Checks.atLeast("The number of points for igd", front.length, 1);
    HostMatrix points = Inputs.table("igd", front, front.length, domain().schema().objectives());
    Checks.finite("The front for igd", points.doubles());
    this.front = points;
    return self();
  }

  final Gauges gauges() {
    return new Gauges(reference, front);
  }
}
