package dev.evobook.operator;

import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.internal.operator.GeneticOperator;
import dev.evobook.internal.support.Checks;
import java.util.random.RandomGenerator;

/**
 * How two parents make two children. Children are rounded where variables are integers, and moved
 * inside the hard bounds. By default 9 pairs in 10 are crossed, and the others copied.
 *
 * <pre>{@code
 * var searcher = GeneticAlgorithm.on(TestFunctions.sphere(5).seed(1).build())
 *     .crossover(Crossover.sbx(15).probability(0.8)).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Crossover extends Facade<GeneticOperator> {
  private static final double USUAL_PROBABILITY = 0.9;

  private Crossover(GeneticOperator variation) {
    super(variation);
  }

  /** A crossover of your own. */
  @FunctionalInterface
  public interface Rule {
    /**
     * One child of two parents, which are copies. Each pair is given twice, once in each order.
     * They have every variable, in its own units; a choice is its index.
     */
    double[] cross(double[] first, double[] second, RandomGenerator random);
  }

  /** Exchanges the variables after a random cut. */
  public static Crossover onePoint() {
    return builtIn(GeneticOperator.Kind.ONE_POINT, 0);
  }

  /** Exchanges the variables between two random cuts. */
  public static Crossover twoPoint() {
    return builtIn(GeneticOperator.Kind.TWO_POINT, 0);
  }

  /** Exchanges each variable with probability one half. */
  public static Crossover uniform() {
    return builtIn(GeneticOperator.Kind.UNIFORM, 0);
  }

  /**
   * Simulated binary crossover. The larger {@code eta}, the nearer children stay to the parents. A
   * choice comes from one parent or the other.
   *
   * @throws IllegalArgumentException if {@code eta} is negative
   */
  public static Crossover sbx(double eta) {
    return builtIn(GeneticOperator.Kind.SBX, Checks.between("eta", eta, 0, Double.MAX_VALUE));
  }

  /** For permutations: keeps a stretch of one parent, and takes the rest in the other's order. */
  public static Crossover order() {
    return builtIn(GeneticOperator.Kind.ORDER, 0);
  }

  /** A crossover of your own. Draw from {@code random} alone, so that a seed repeats the run. */
  public static Crossover of(Rule rule) {
    return new Crossover(
        new GeneticOperator(
            GeneticOperator.Kind.OWN_CROSSOVER,
            0,
            USUAL_PROBABILITY,
            Checks.present("The crossover", rule)::cross));
  }

  /** This crossover, applied to that share of the pairs; 0 turns it off. */
  public Crossover probability(double probability) {
    return new Crossover(Facades.open(this).withProbability(probability));
  }

  @Override
  public String toString() {
    return Facades.open(this).toString();
  }

  private static Crossover builtIn(GeneticOperator.Kind kind, double parameter) {
    return new Crossover(new GeneticOperator(kind, parameter, USUAL_PROBABILITY, null));
  }
}
