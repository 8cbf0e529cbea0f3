package dev.evobook.internal.search;

import dev.evobook.internal.batch.EvaluatedRows;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.checkpoint.Stateful;
import dev.evobook.internal.history.StatusEntries;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.random.Rng;
import org.jspecify.annotations.Nullable;

/**
 * All that an algorithm supplies to the loop: how to propose, how to learn, and its state.
 *
 * <p>Every method runs in a scope, so on a device only the matrices that {@link #visit} lists
 * outlive it. A step must be repeatable after an exception, so call users' code before changing any
 * field.
 */
public abstract class Algorithm implements Stateful {
  /** How many solutions a step holds at most, for the check that they fit in memory. */
  public abstract int popsize();

  /** The next solutions. The loop rounds integers, applies the bounds and converts the type. */
  public abstract Matrix propose(Rng rng);

  /** Whether the last proposal is of no more use to it, so that the loop may repair it in place. */
  public boolean givesAwayProposal() {
    return false;
  }

  public abstract void learn(Generation generation, Rng rng);

  /** Called after each step with the evaluations that the search has paid for so far. */
  public void counted(long evaluations) {}

  /**
   * Takes solutions that were evaluated before the search, and says whether it did. If not, the
   * loop moves the center to the best of them, or else puts the best into the first batch.
   */
  public boolean startFrom(Generation known) {
    return false;
  }

  /**
   * Further solutions for the pending step, or null if the algorithm must learn first. {@link
   * #learn} later gets all rows of the step.
   *
   * @param told the step's rows whose results are in
   * @param stillOut the step's other rows
   */
  public @Nullable Matrix proposeMore(Generation told, Matrix stillOut, int count, Rng rng) {
    return null;
  }

  /** The iterate as a row, or null if the algorithm has none. */
  public @Nullable Matrix center() {
    return null;
  }

  /** Called when a post-iteration hook or the bounds may have moved the iterate. */
  public void setCenter(Matrix center) {
    throw new UnsupportedOperationException("This algorithm has no iterate.");
  }

  /** Whether {@link #setCenter} runs users' code, so that the step may have to be undone. */
  public boolean setCenterMayThrow() {
    return false;
  }

  /** The survivors, or null if the population is the batch that was told. */
  public @Nullable EvaluatedRows population() {
    return null;
  }

  /** Adds to the status, before learning, what the batch was drawn from. */
  public void describeSource(StatusEntries status) {}

  /** Adds to the status after learning. Before the first step it gives the same keys. */
  public void describeResult(StatusEntries status) {}

  /** Whether the algorithm has stopping criteria of its own. */
  public boolean stopsItself() {
    return false;
  }

  /** The criterion that holds now, or null. */
  public @Nullable String stopReason() {
    return null;
  }

  /** What the user must be told once a restore has succeeded, or null. */
  public @Nullable String restoreNotice() {
    return null;
  }

  /** Refuses, with the reason, if {@link #visit} leaves out state that a resumed search needs. */
  public void requireSavable() {}

  /** For an algorithm that must call the fitness function itself, which rules out ask and tell. */
  public @Nullable Scorer ownScorer() {
    return null;
  }
}
