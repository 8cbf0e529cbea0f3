package dev.evobook.internal.store;

import ai.djl.ndarray.index.NDIndex;
import dev.evobook.internal.array.Backend;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.memory.GuardedArray;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The storage that a batch and all its views share. */
public final class Store {
  private static final String LOAN_ENDED =
      "This working copy of a scattered view was written back and freed when its batch was next used."
          + " Call accessValues() or accessEvals() again to edit more.";

  final Schema schema;
  final Grid values;
  final Grid evals;

  /** For each constraint: above 0 the violation, and otherwise minus the slack. */
  final Grid excess;

  /** Tells a NaN fitness from none. */
  final boolean[] scored;

  final long[] ids;

  /** Whether a user has had the live evals, and may have set some without a word. */
  volatile boolean evalsLent;

  private @Nullable Loan loan;
  private volatile @Nullable Origin origin;
  private volatile @Nullable Map<String, Object> notes;

  /** The step that a searcher asked this batch for, and the seed of its solutions' own streams. */
  public record Origin(long step, long noiseSeed) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Loan(Grid owner, int[] rows, Grid copy, GuardedArray lent) {}

  Store(Schema schema, Matrix values, long[] ids) {
    int size = values.rows();
    this.schema = schema;
    this.values = new Grid(values.toType(schema.dataType()), schema.backend(), schema.arena());
    Backend backend = schema.backend();
    this.evals =
        new Grid(
            backend.filled(size, schema.objectives(), Double.NaN).toType(schema.dataType()),
            backend,
            schema.arena());
    this.excess =
        new Grid(backend.filled(size, schema.constraints(), Double.NaN), backend, schema.arena());
    this.scored = new boolean[size];
    this.ids = ids;
  }

  public @Nullable Origin origin() {
    return origin;
  }

  public void setOrigin(Origin origin) {
    this.origin = origin;
  }

  /** What the after-eval hooks returned for this batch; null before they have run. */
  public @Nullable Map<String, Object> notes() {
    return notes;
  }

  public void setNotes(Map<String, Object> notes) {
    this.notes = notes;
  }

  /** Every use of the storage passes through here, so that a working copy is written back first. */
  synchronized <T> T use(Callable<T> work) {
    settle();
    return Callbacks.call(work);
  }

  void change(Runnable work) {
    use(
        () -> {
          work.run();
          return true;
        });
  }

  synchronized double cell(Grid grid, int row, int col) {
    settle();
    return grid.get(row, col);
  }

  GuardedArray lend(Grid owner, int[] rows) {
    if (Arrays.stream(rows).distinct().count() < rows.length) {
      throw new IllegalStateException(
          "This view holds a solution twice, so one of two edits would be lost. Select each row once.");
    }
    Grid copy = new Grid(owner.read(rows), schema.backend(), schema.arena());
    loan = new Loan(owner, rows, copy, copy.alias(new NDIndex(":")));
    return loan.lent();
  }

  private void settle() {
    Loan ended = loan;
    if (ended != null) {
      Callbacks.run(() -> ended.owner().write(ended.rows(), ended.copy().read(null)));
      ended.lent().free(LOAN_ENDED);
      loan = null;
    }
  }
}
