package dev.evobook.study;

import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.status.History;
import dev.evobook.status.Status;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A run that is yet to be made. */
record Trial(
    Subject subject,
    Problem problem,
    String searcher,
    Function<Problem, ? extends Searcher> factory,
    long seed,
    String measure) {

  /**
   * Runs to the budget, reporting each step's evaluations.
   *
   * @return null if the thread was interrupted first
   */
  @Nullable History execute(LongConsumer onSpent) {
    try (Problem copy = problem.withSeed(seed)) {
      Searcher running = factory.apply(copy);
      if (running == null || running.problem() != copy) {
        throw new IllegalArgumentException(
            "build the searcher on the problem that the study passes in: p -> Snes.on(p).build()");
      }
      running.runUntil(new Budget(onSpent)::isSpent);
      if (Thread.currentThread().isInterrupted()) {
        return null;
      }
      if (running.history().size() == 0) {
        throw new IllegalStateException(
            "it stopped before its first step: " + running.stopReason());
      }
      return running.history();
    }
  }

  Run toRun(History history) {
    return new Run(subject, searcher, seed, history, measure);
  }

  @Override
  public String toString() {
    return searcher + " on " + subject.name() + " with seed " + seed;
  }

  /** Stops when one more step like the last would overrun the budget. */
  private final class Budget {
    private final LongConsumer onSpent;
    private long spent;
    private long stepCost;

    Budget(LongConsumer onSpent) {
      this.onSpent = onSpent;
    }

    boolean isSpent(Searcher running) {
      Status status = running.status();
      long now = (long) status.number("evaluations");
      if (now > spent) {
        if (spent == 0) {
          status.number(measure); // an unknown key fails now, not at the end of the run
        }
        // The first step may evaluate a starting population, and says little of the next.
        stepCost = spent == 0 ? 1 : now - spent;
        onSpent.accept(now - spent);
        spent = now;
      }
      return spent + stepCost > subject.budget();
    }
  }
}
