package dev.evobook.operator;

import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.internal.operator.ParentSelection;
import dev.evobook.internal.support.Checks;
import java.util.random.RandomGenerator;

/**
 * How parents are chosen from a population that is ranked from best to worst.
 *
 * <pre>{@code
 * var searcher = GeneticAlgorithm.on(TestFunctions.sphere(5).seed(1).build())
 *     .selection(Selection.tournament(3)).build();
 * searcher.run(20);
 * }</pre>
 */
public final class Selection extends Facade<ParentSelection> {
  private Selection(ParentSelection picker) {
    super(picker);
  }

  /** A selection of your own. */
  @FunctionalInterface
  public interface Rule {
    /** The place of one parent among {@code size} solutions, where 0 is the best. */
    int select(int size, RandomGenerator random);
  }

  /**
   * Each parent is the best of this many solutions; 1 chooses evenly.
   *
   * @throws IllegalArgumentException if {@code size} is below 1
   */
  public static Selection tournament(int size) {
    return new Selection(
        new ParentSelection(Checks.atLeast("The tournament's size", size, 1), null));
  }

  /** A selection of your own. Draw from {@code random} alone, so that a seed repeats the run. */
  public static Selection of(Rule rule) {
    return new Selection(new ParentSelection(0, Checks.present("The selection", rule)::select));
  }

  @Override
  public String toString() {
    return Facades.open(this).toString();
  }
}
