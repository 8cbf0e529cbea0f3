package dev.evobook.search;

import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.ranking.Sense;
import dev.evobook.status.Status;

/**
 * A stopping condition with a reason. Conditions combine with {@link #and} and {@link #or}.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.runUntil(StopWhen.target(1e-8).or(StopWhen.evaluations(5_000)));
 * }</pre>
 */
public final class StopWhen implements StoppingCondition {
  private final String reason;
  private final StoppingCondition condition;

  /** Stops when the condition holds. */
  public StopWhen(StoppingCondition condition) {
    this(Checks.present("The condition", condition).reason(), condition);
  }

  /** Stops when the condition holds, and reports that reason. */
  public StopWhen(String reason, StoppingCondition condition) {
    this.reason = Checks.present("The reason", reason);
    this.condition = Checks.present("The condition", condition);
  }

  /** Stops when the searcher has made this many steps in all. */
  public static StopWhen steps(long count) {
    return new StopWhen(
        "reached " + Text.count(count, "step"), s -> s.status().number("iter") >= (double) count);
  }

  /** Stops when the searcher has made this many evaluations in all, or more. */
  public static StopWhen evaluations(long count) {
    return new StopWhen(
        "reached " + Text.count(count, "evaluation"),
        s -> s.status().number("evaluations") >= (double) count);
  }

  /** Stops when a feasible solution is at least this good. */
  public static StopWhen target(double fitness) {
    return new StopWhen(
        "reached the target " + Text.number(fitness),
        s -> {
          Status status = s.status();
          double best = status.number("best_eval");
          boolean feasible =
              s.problem().constraintNames().isEmpty() || status.number("best_violation") == 0;
          return feasible
              && (s.problem().senses().get(0) == Sense.MIN ? best <= fitness : best >= fitness);
        });
  }

  /** Stops when both hold. */
  public StopWhen and(StoppingCondition other) {
    return new StopWhen(
        reason + " and " + other.reason(), s -> shouldStop(s) && other.shouldStop(s));
  }

  /** Stops when either holds. */
  public StopWhen or(StoppingCondition other) {
    return new StopWhen(
        reason + " or " + other.reason(), s -> shouldStop(s) || other.shouldStop(s));
  }

  @Override
  public boolean shouldStop(Searcher searcher) throws Exception {
    return condition.shouldStop(searcher);
  }

  @Override
  public String reason() {
    return reason;
  }

  @Override
  public String toString() {
    return "StopWhen: " + reason;
  }
}
