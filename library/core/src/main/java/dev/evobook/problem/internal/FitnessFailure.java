package dev.evobook.problem.internal;

import dev.evobook.internal.Text;
import dev.evobook.internal.evaluation.Job;
import dev.evobook.internal.memory.Callbacks;

/** A function's own message, followed by the solution and the step at which it failed. */
public final class FitnessFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  private FitnessFailure(String message, Throwable cause) {
    super(message, cause);
  }

  /** {@code positions} gives the place in the batch of each of the job's rows. */
  static FitnessFailure of(Job job, Job.Failure failure, int[] positions, long step) {
    Throwable cause = failure.cause();
    String own = cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    String solution =
        failure.to() - failure.from() > 1
            ? "solutions " + positions[failure.from()] + " to " + positions[failure.to() - 1]
            : "solution " + positions[failure.from()];
    String values =
        failure.to() - failure.from() > 1
            ? ""
            : ", x = "
                + Text.preview(
                    Callbacks.call(() -> job.values().takeRows(failure.from()).toDoubles()));
    return new FitnessFailure(
        own + " (at " + solution + (step > 0 ? " of step " + step : "") + values + ")", cause);
  }
}
