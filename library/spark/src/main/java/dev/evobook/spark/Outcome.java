package dev.evobook.spark;

import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.call.PerBatchFunction;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What became of a piece. A function's failure is an outcome, so that Spark does not retry it. */
final class Outcome implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] results;
  private final ArrayList<Call> calls = new ArrayList<>();
  private final BitSet done = new BitSet();
  private final ArrayList<Failure> failures = new ArrayList<>();
  private final HashMap<Long, double[]> reports = new HashMap<>();
  private final @Nullable Thrown refusal;

  private record Call(double seconds, Outputs outputs) implements Serializable {}

  private record Failure(int from, int to, Thrown cause) implements Serializable {}

  private Outcome(double[] results, @Nullable Thrown refusal) {
    this.results = results;
    this.refusal = refusal;
  }

  static Outcome of(Job job, Map<Long, double[]> reports) {
    Outcome outcome = new Outcome(job.results(), null);
    outcome.reports.putAll(reports);
    IntStream.range(0, job.size())
        .forEach(row -> outcome.calls.add(new Call(job.seconds(row), job.outputs(row))));
    IntStream.range(0, job.size()).filter(job::isDone).forEach(outcome.done::set);
    // A stack trace is large, so failures with one message share theirs.
    Map<String, Thrown> causes = new HashMap<>();
    for (Job.Failure failure : job.failures()) {
      Thrown cause =
          causes.computeIfAbsent(
              failure.cause().getClass() + failure.message(),
              unused -> new Thrown(failure.cause()));
      outcome.failures.add(new Failure(failure.from(), failure.to(), cause));
    }
    return outcome;
  }

  /** The executor cannot call the function at all. */
  static Outcome refused(Throwable cause) {
    return new Outcome(new double[0], new Thrown(cause));
  }

  static Outcome redrawnWrongly() {
    return new Outcome(new double[0], null);
  }

  boolean isRedrawnWrongly() {
    return results.length == 0 && refusal == null;
  }

  /** Records the piece, which starts at that row. Returns false if a failure ends the job. */
  boolean enter(Job job, int first, ClassLoader loader) {
    if (refusal != null) {
      Throwable cause = refusal.revive(loader);
      throw new IllegalStateException(
          job.task().role()
              + " cannot run on an executor: "
              + (cause instanceof RuntimeException ? cause.getMessage() : cause),
          cause);
    }
    if (job.task().callee().array() instanceof PerBatchFunction<?> briefed) {
      reports.forEach(briefed.reports()::handIn);
    }
    int width = job.task().width();
    BitSet succeeded = (BitSet) done.clone();
    failures.forEach(failure -> succeeded.clear(failure.from(), failure.to()));
    for (int row = 0; row < calls.size(); row++) {
      job.setOutputs(first + row, calls.get(row).outputs());
      job.ended(first + row, first + row + 1, calls.get(row).seconds());
      if (succeeded.get(row)) {
        job.complete(first + row, Arrays.copyOfRange(results, row * width, (row + 1) * width));
      }
    }
    boolean goesOn = true;
    Map<Thrown, Throwable> revived = new HashMap<>();
    for (Failure failure : failures) {
      Throwable cause = revived.computeIfAbsent(failure.cause(), thrown -> thrown.revive(loader));
      job.fail(first + failure.from(), first + failure.to(), cause);
      goesOn &= job.tolerates(cause);
    }
    return goesOn;
  }
}
