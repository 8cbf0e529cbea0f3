package dev.evobook.operator;

import dev.evobook.internal.Checks;
import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.operator.internal.Variation;
import java.util.random.RandomGenerator;

/**
 * How two parents make two children. Children are rounded where variables are integers, and moved
 * inside the hard bounds. By default 9 pairs in 10 are crossed, and the others copied.
 */
public final class Crossover extends Facade<Variation> {
  private static final double USUAL_PROBABILITY = 0.9;

  private Crossover(Variation variation) {
    super(variation);
  }

  /** A crossover of your own. */
  @FunctionalInterface
  public interface Rule {
    /** One child of two parents, which are copies. Each pair is given twice, once in each order. */
    double[] cross(double[] first, double[] second, RandomGenerator random);
  }

  /** Exchanges the variables after a random cut. */
  public static Crossover onePoint() {
    return builtIn(Variation.Kind.ONE_POINT, 0);
  }

  /** Exchanges the variables between two random cuts. */
  public static Crossover twoPoint() {
    return builtIn(Variation.Kind.TWO_POINT, 0);
  }

  /** Exchanges each variable with probability one half. */
  public static Crossover uniform() {
    return builtIn(Variation.Kind.UNIFORM, 0);
  }

  /**
   * Simulated binary crossover. The larger {@code eta}, the nearer children stay to the parents.
   */
  public static Crossover sbx(double eta) {
    return builtIn(Variation.Kind.SBX, Checks.between("eta", eta, 0, Double.MAX_VALUE));
  }

  /** For permutations: keeps a stretch of one parent, and takes the rest in the other's order. */
  public static Crossover order() {
    return builtIn(Variation.Kind.ORDER, 0);
  }

  /** A crossover of your own. Draw from {@code random} alone, so that a seed repeats the run. */
  public static Crossover of(Rule rule) {
    return new Crossover(
        new Variation(
            Variation.Kind.OWN_CROSSOVER,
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

  private static Crossover builtIn(Variation.Kind kind, double parameter) {
    return new Crossover(new Variation(kind, parameter, USUAL_PROBABILITY, null));
  }
}
