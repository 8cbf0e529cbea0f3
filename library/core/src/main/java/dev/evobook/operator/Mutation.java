package dev.evobook.operator;

import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.internal.operator.GeneticOperator;
import dev.evobook.internal.support.Checks;
import java.util.random.RandomGenerator;

/**
 * A random change of a child, which is then rounded where variables are integers, and moved inside
 * the hard bounds. The mutations of numbers change each variable with probability 1 / length, at
 * most one half. Those of permutations, and your own, are applied once to each child.
 *
 * <pre>{@code
 * var searcher = GeneticAlgorithm.on(TestFunctions.sphere(5).seed(1).build())
 *     .mutation(Mutation.gaussian(0.1)).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Mutation extends Facade<GeneticOperator> {
  private Mutation(GeneticOperator variation) {
    super(variation);
  }

  /** A mutation of your own. */
  @FunctionalInterface
  public interface Rule {
    /**
     * Changes the child in place. It has every variable, in its own units; a choice is its index.
     */
    void mutate(double[] x, RandomGenerator random);
  }

  /**
   * Adds normal noise of that deviation, in the variables' own units. An integer or a stepped
   * variable moves by at least one step, and a choice to any other option.
   *
   * @throws IllegalArgumentException if {@code stdev} is not a finite number above 0
   */
  public static Mutation gaussian(double stdev) {
    return ofVariables(GeneticOperator.Kind.GAUSSIAN, Checks.positive("stdev", stdev));
  }

  /**
   * Adds a step of, on average, 1 / (eta + 2) of the variable's range: the hard bounds, or else the
   * initial ones; for a log variable, of its logarithm. An integer or a stepped variable moves by
   * at least one step, and a choice to any other option.
   *
   * @throws IllegalArgumentException if {@code eta} is negative
   */
  public static Mutation polynomial(double eta) {
    return ofVariables(
        GeneticOperator.Kind.POLYNOMIAL, Checks.between("eta", eta, 0, Double.MAX_VALUE));
  }

  /** Draws a variable anew from its range. It suits integers that stand for unordered choices. */
  public static Mutation reset() {
    return ofVariables(GeneticOperator.Kind.RESET, 0);
  }

  /** For binary variables: turns 0 into 1 and 1 into 0. */
  public static Mutation bitFlip() {
    return ofVariables(GeneticOperator.Kind.BIT_FLIP, 0);
  }

  /** For permutations: exchanges two elements. */
  public static Mutation swap() {
    return new Mutation(new GeneticOperator(GeneticOperator.Kind.SWAP, 0, 1, null));
  }

  /** For permutations: reverses a stretch. */
  public static Mutation inversion() {
    return new Mutation(new GeneticOperator(GeneticOperator.Kind.INVERSION, 0, 1, null));
  }

  /** For permutations: moves up to three neighbouring elements to another place. */
  public static Mutation shift() {
    return new Mutation(new GeneticOperator(GeneticOperator.Kind.SHIFT, 0, 1, null));
  }

  /** A mutation of your own. Draw from {@code random} alone, so that a seed repeats the run. */
  public static Mutation of(Rule rule) {
    Checks.present("The mutation", rule);
    return new Mutation(
        new GeneticOperator(
            GeneticOperator.Kind.OWN_MUTATION,
            0,
            1,
            (x, partner, random) -> {
              rule.mutate(x, random);
              return x;
            }));
  }

  /** This mutation with another probability: for each variable, or for each child. */
  public Mutation probability(double probability) {
    return new Mutation(Facades.open(this).withProbability(probability));
  }

  @Override
  public String toString() {
    return Facades.open(this).toString();
  }

  private static Mutation ofVariables(GeneticOperator.Kind kind, double parameter) {
    return new Mutation(new GeneticOperator(kind, parameter, GeneticOperator.BY_LENGTH, null));
  }
}
