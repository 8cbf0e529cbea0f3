package dev.evobook.search;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.ranking.Sense;
import dev.evobook.status.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** The conditions of which one must hold; empty if the reason is this one's own. */
  private final List<StoppingCondition> alternatives;

  /** Stops when the condition holds. */
  public StopWhen(StoppingCondition condition) {
    this(Checks.present("The condition", condition).reason(), condition, List.of(condition));
  }

  /** Stops when the condition holds, and reports that reason. */
  public StopWhen(String reason, StoppingCondition condition) {
    this(reason, condition, List.of());
  }

  private StopWhen(
      String reason, StoppingCondition condition, List<StoppingCondition> alternatives) {
    this.alternatives = alternatives;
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
          // FLOAT32 evals are rounded, so the target is rounded in the same way.
          double goal = s.problem().dataType() == DataType.FLOAT32 ? (float) fitness : fitness;
          boolean feasible =
              s.problem().constraintNames().isEmpty() || status.number("best_violation") == 0;
          return feasible
              && (s.problem().senses().get(0) == Sense.MIN ? best <= goal : best >= goal);
        });
  }

  /** Stops when both hold. */
  public StopWhen and(StoppingCondition other) {
    return new StopWhen(
        reason + " and " + other.reason(), s -> shouldStop(s) && other.shouldStop(s));
  }

  /** Stops when either holds, and reports the one that did. */
  public StopWhen or(StoppingCondition other) {
    return new StopWhen(
        reason + " or " + other.reason(),
        s -> shouldStop(s) || other.shouldStop(s),
        List.of(this, other));
  }

  /** Null if the condition does not hold. */
  static @Nullable String firedReason(StoppingCondition condition, Searcher searcher)
      throws Exception {
    if (!(condition instanceof StopWhen when) || when.alternatives.isEmpty()) {
      return condition.shouldStop(searcher) ? condition.reason() : null;
    }
    for (StoppingCondition alternative : when.alternatives) {
      String reason = firedReason(alternative, searcher);
      if (reason != null) {
        return reason;
      }
    }
    return null;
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
