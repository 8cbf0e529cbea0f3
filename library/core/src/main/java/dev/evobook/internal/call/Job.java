package dev.evobook.internal.call;

import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One function to apply to some solutions, and the results so far. Workers fill different rows. */
public final class Job {
  private final Task task;
  private final Matrix values;
  private final long[] streamSeeds;
  private final double[] results;
  private final boolean[] done;
  private final double[] seconds;
  private final @Nullable Outputs[] outputs;
  private final AtomicInteger firstFatal = new AtomicInteger(Integer.MAX_VALUE);
  private final AtomicInteger running = new AtomicInteger();
  private @Nullable IntConsumer listener;
  private volatile boolean abandoned;

  /**
   * Until one call has given every needed output, a missing one is a misspelling, not a failure.
   */
  private volatile boolean outputsProven = true;

  /** Results that are on a device, by their first row. */
  private final NavigableMap<Integer, Matrix> placed = new ConcurrentSkipListMap<>();

  private final NavigableMap<Integer, Failure> failures = new ConcurrentSkipListMap<>();

  /**
   * What is the same for every solution.
   *
   * @param role how messages name the function
   * @param width how many numbers it gives for a solution
   * @param tolerant whether a failure scores NaN, where otherwise it ends the job
   * @param batchRows the size of a vectorized function's whole batch, of which a job on another
   *     machine has a part; 0 until the first job sets it
   */
  public record Task(
      String role,
      UserFunction callee,
      int width,
      boolean tolerant,
      @Nullable Duration timeLimit,
      int batchRows)
      implements Serializable {
    public Task(
        String role,
        UserFunction callee,
        int width,
        boolean tolerant,
        @Nullable Duration timeLimit) {
      this(role, callee, width, tolerant, timeLimit, 0);
    }

    public Task withBatchRows(int rows) {
      return new Task(role, callee, width, tolerant, timeLimit, rows);
    }

    private Task forBatchOf(int rows) {
      return batchRows > 0 || !callee.vectorized() ? this : withBatchRows(rows);
    }
  }

  /** A call on the rows from {@code from} up to {@code to} that went wrong. */
  public record Failure(int from, int to, Throwable cause) {
    public String message() {
      return cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    }
  }

  /** The seeds are those of each solution's own random stream. */
  public Job(Task task, Matrix values, long[] streamSeeds) {
    this.task = task.forBatchOf(values.rows());
    this.values = values;
    this.streamSeeds = streamSeeds;
    this.results = new double[values.rows() * task.width()];
    this.done = new boolean[values.rows()];
    this.seconds = new double[values.rows()];
    this.outputs = new Outputs[values.rows()];
  }

  public Task task() {
    return task;
  }

  public Matrix values() {
    return values;
  }

  public int size() {
    return done.length;
  }

  public long streamSeed(int row) {
    return streamSeeds[row];
  }

  /** The row-major numbers of {@link #table}. */
  public double[] results() {
    return placed.isEmpty() ? results : ArrayScope.call(() -> table().toDoubles());
  }

  /** A row for each solution, meaningful for those that are done. Call it in a scope. */
  public Matrix table() {
    Matrix onHeap = HostMatrix.wrap(size(), task.width(), results);
    List<Matrix> parts = new ArrayList<>();
    int next = 0;
    for (var part : placed.entrySet()) {
      if (part.getKey() > next) {
        parts.add(onHeap.rowRange(next, part.getKey()));
      }
      parts.add(part.getValue());
      next = part.getKey() + part.getValue().rows();
    }
    if (next < size()) {
      parts.add(next == 0 ? onHeap : onHeap.rowRange(next, size()));
    }
    return parts.isEmpty() ? onHeap : Matrix.stack(parts);
  }

  /** One row's numbers, once it is done. */
  public double[] result(int row) {
    var part = placed.floorEntry(row);
    return part != null && row < part.getKey() + part.getValue().rows()
        ? ArrayScope.call(() -> part.getValue().takeRows(row - part.getKey()).toDoubles())
        : Arrays.copyOfRange(results, row * task.width(), (row + 1) * task.width());
  }

  /** The listener gets each row as it is done, on the thread that did it. It must not throw. */
  public void onDone(IntConsumer listener) {
    this.listener = listener;
  }

  /** No further row is started. */
  public void abandon() {
    abandoned = true;
  }

  public void doubtOutputs() {
    outputsProven = false;
  }

  public int running() {
    return running.get();
  }

  public void started(int rows) {
    running.addAndGet(rows);
  }

  /** The rows of one call share its time. */
  public void ended(int from, int to, double took) {
    running.addAndGet(from - to);
    Arrays.fill(seconds, from, to, took / (to - from));
  }

  public double seconds(int row) {
    return seconds[row];
  }

  public Outputs outputs(int row) {
    return Objects.requireNonNullElse(outputs[row], Outputs.NONE);
  }

  /** A call that passed its time limit may return late, when its row is already done. */
  public void setOutputs(int row, Outputs given) {
    if (!done[row]) {
      outputs[row] = given;
    }
  }

  /** The message of the failure that this row had, or null. */
  public @Nullable String failure(int row) {
    var entry = failures.isEmpty() ? null : failures.floorEntry(row);
    return entry == null || row >= entry.getValue().to ? null : entry.getValue().message();
  }

  private void markDone(int from, int to) {
    for (int row = from; row < to; row++) {
      done[row] = true;
      if (listener != null) {
        listener.accept(row);
      }
    }
  }

  public boolean isDone(int row) {
    return done[row];
  }

  /** Records the row-major results of the rows that start at {@code from}. */
  public void complete(int from, double[] rows) {
    System.arraycopy(rows, 0, results, from * task.width(), rows.length);
    if (!outputsProven) {
      outputsProven = true;
    }
    markDone(from, from + rows.length / task.width());
  }

  /** Records results, and leaves them on their device. There they must be retained FLOAT64. */
  void complete(int from, Matrix rows) {
    if (rows instanceof HostMatrix host) {
      complete(from, host.doubles());
    } else {
      placed.put(from, rows);
      markDone(from, from + rows.rows());
    }
  }

  public void fail(int from, int to, Throwable cause) {
    failures.put(from, new Failure(from, to, cause));
    if (tolerates(cause)) {
      Arrays.fill(results, from * task.width(), to * task.width(), Double.NaN);
      markDone(from, to);
    } else {
      firstFatal.accumulateAndGet(from, Math::min);
    }
  }

  public boolean tolerates(Throwable cause) {
    return task.tolerant()
        && !(cause instanceof TimeLimit.Overrun)
        && (outputsProven || !(cause instanceof SetupMistake))
        && !(cause instanceof OutOfMemoryError)
        // A name that a notebook has not defined is no fault of a solution.
        && !cause.getClass().getName().equals("jdk.jshell.spi.SPIResolutionException")
        && !(cause instanceof LinkageError);
  }

  /** Failures by their first row, so that the one reported does not depend on the workers. */
  public Collection<Failure> failures() {
    return failures.values();
  }

  /** Whether a failure before this row has made evaluating it pointless. */
  boolean endsBefore(int row) {
    return abandoned || firstFatal.get() < row;
  }
}
