package dev.evobook.search.custom;

import ai.djl.ndarray.NDArray;
import dev.evobook.solution.SolutionBatch;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A search algorithm of your own. {@link CustomSearcher} puts it on the loop that every searcher
 * runs, with hooks, bounds, constraints, workers, charts and checkpoints.
 *
 * <pre>{@code
 * class Guess implements Strategy {
 *     public double[][] propose(java.util.random.RandomGenerator random) {
 *         return new double[][] {{random.nextGaussian(), random.nextGaussian()}};
 *     }
 *
 *     public void learn(SolutionBatch evaluated, java.util.random.RandomGenerator random) {}
 * }
 * CustomSearcher.on(TestFunctions.sphere(2).build(), "Guess", p -> new Guess()).build().run(10);
 * }</pre>
 *
 * <p>Draw every random number from the generator that you are given, so that a seed repeats the
 * run. If a method throws, the searcher and every field that {@link #checkpoint} lists are as they
 * were before the call.
 */
public interface Strategy {
  /**
   * The next solutions, one in each row; their number may change from step to step. They are
   * rounded where variables are integers, and moved inside the hard bounds.
   */
  double[][] propose(RandomGenerator random) throws Exception;

  /**
   * Learns from the proposed solutions, in their order and as they were evaluated. The batch is a
   * copy that you may keep. {@link SolutionBatch#sorted} takes care of the objective's direction,
   * of constraints and of failures.
   */
  void learn(SolutionBatch evaluated, RandomGenerator random) throws Exception;

  /** Numbers and arrays for the searcher's status and history. It is also read before any step. */
  default Map<String, ?> status() {
    return Map.of();
  }

  /** The solutions that the strategy keeps, or null if the population is the last batch. */
  default @Nullable SolutionBatch population() {
    return null;
  }

  /**
   * Passes every field that changes through {@code fields}, as in {@code step =
   * fields.number("step", step)}. The one method both saves and restores. Without it the searcher
   * refuses to save; a strategy with no state overrides it with an empty body.
   */
  default void checkpoint(Fields fields) {
    if (fields instanceof ListedFields listed) {
      listed.noteNoList();
    }
  }

  /** A strategy that proposes an NDArray, so that its work can stay on the problem's device. */
  interface OnArrays extends Strategy {
    /**
     * The next solutions, n x length. Arrays made in a strategy's methods are freed when the method
     * returns, apart from those that {@link #checkpoint} lists and those given to {@code keep}.
     */
    NDArray proposeArray(Noise noise) throws Exception;

    /**
     * Never called: the searcher calls {@link #proposeArray}.
     *
     * @throws UnsupportedOperationException always
     */
    @Override
    default double[][] propose(RandomGenerator random) {
      throw new UnsupportedOperationException("This strategy proposes with proposeArray.");
    }
  }

  /**
   * What a strategy that moves one point implements as well. The point is then the searcher's
   * {@code center()}: it is kept inside the hard bounds, and post-iteration hooks may change it.
   */
  interface Centered {
    /** The point, with one value for each variable. */
    double[] center();

    /** Called after {@code learn} if the bounds or a hook have moved the point. */
    void moveCenter(double[] center);
  }

  /**
   * The searcher's random stream, which also fills arrays in the problem's type and on its device.
   */
  interface Noise extends RandomGenerator {
    /** Standard normal numbers. */
    NDArray gaussian(int rows, int columns);

    /** Uniform numbers from 0 to 1. */
    NDArray uniform(int rows, int columns);
  }

  /**
   * Named values on their way to or from a checkpoint. Each method takes a field's value and
   * returns the one to assign to it: the same when saving, and the stored one when restoring. Any
   * value that is not a primitive may be null.
   */
  interface Fields {
    /** Passes a number. */
    double number(String name, double value);

    /** Passes a count or an index. */
    int integer(String name, int value);

    /** Passes a long count. */
    long integer(String name, long value);

    /** Passes a truth value. */
    boolean flag(String name, boolean value);

    /** Passes a string. */
    @Nullable String text(String name, @Nullable String value);

    /** Passes an array of numbers. */
    double @Nullable [] numbers(String name, double @Nullable [] values);

    /** Passes rows of numbers, which may differ in length. */
    double @Nullable [][] table(String name, double @Nullable [][] rows);

    /** Passes an array of indices. */
    int @Nullable [] integers(String name, int @Nullable [] values);

    /** Passes an NDArray, and keeps it from being freed. */
    @Nullable NDArray array(String name, @Nullable NDArray array);

    /** Passes solutions of the searcher's problem, with their evals. */
    @Nullable SolutionBatch batch(String name, @Nullable SolutionBatch batch);
  }
}
