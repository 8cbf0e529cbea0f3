package dev.evobook.internal.problem;

import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.memory.ArrayScope;

/** A function's own message, followed by the solution and the step at which it failed. */
public final class FitnessFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  private FitnessFailure(String message, Throwable cause) {
    super(message, cause);
  }

  /** {@code positions} gives the place in the batch of each of the job's rows. */
  static FitnessFailure of(
      Job job, Job.Failure failure, int[] positions, long step, Schema schema) {
    Throwable cause = failure.cause();
    String own = failure.message();
    String solution =
        failure.to() - failure.from() > 1
            ? "solutions " + positions[failure.from()] + " to " + positions[failure.to() - 1]
            : "solution " + positions[failure.from()];
    String values =
        failure.to() - failure.from() > 1
            ? ""
            : ", "
                + schema.describe(
                    ArrayScope.call(() -> job.values().takeRows(failure.from()).toDoubles()));
    return new FitnessFailure(
        own + " (at " + solution + (step > 0 ? " of step " + step : "") + values + ")", cause);
  }
}
