package dev.evobook.internal.batch;

import ai.djl.ndarray.index.NDIndex;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.GuardedArray;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The storage that a batch and all its views share. */
final class BatchStorage {
  private static final String LOAN_ENDED =
      "This working copy of a scattered view was written back and freed when its batch was next used."
          + " Call accessValues() or accessEvals() again to edit more.";

  final Schema schema;
  final MutableTable values;
  final MutableTable evals;

  /** For each constraint: above 0 the violation, and otherwise minus the slack. */
  final MutableTable excess;

  /** Tells a NaN fitness from none. */
  final boolean[] scored;

  /** How many of {@link #scored} are false, which saves a step from scanning for them. */
  int unscored;

  final long[] ids;

  final Details[] details;

  /** Set for the solution that a simulation gets. */
  volatile boolean readOnly;

  /** Whether a user has had the live evals, and may have set some without a word. */
  volatile boolean evalsLent;

  private @Nullable Loan loan;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Loan(MutableTable owner, int[] rows, MutableTable copy, GuardedArray lent) {}

  BatchStorage(Schema schema, Matrix values, long[] ids) {
    int size = values.rows();
    this.schema = schema;
    this.values =
        new MutableTable(
            values.toType(schema.dataType()), schema.backend(), schema.allocator().arena());
    Backend backend = schema.backend();
    this.evals =
        new MutableTable(
            backend.filled(size, schema.objectives(), Double.NaN).toType(schema.dataType()),
            backend,
            schema.allocator().arena());
    this.excess =
        new MutableTable(
            backend.filled(size, schema.constraints(), Double.NaN),
            backend,
            schema.allocator().arena());
    this.scored = new boolean[size];
    this.unscored = size;
    this.ids = ids;
    this.details = new Details[size];
    Arrays.fill(details, Details.NONE);
  }

  synchronized void markScored(int row, boolean value) {
    if (scored[row] != value) {
      scored[row] = value;
      unscored += value ? -1 : 1;
    }
  }

  /** Every use of the storage passes through here, so that a working copy is written back first. */
  synchronized <T> T use(Callable<T> work) {
    settle();
    return ArrayScope.call(work);
  }

  void requireWritable() {
    if (readOnly) {
      throw new IllegalStateException(
          "This solution is being evaluated, and cannot be changed. Work on a copy, such as toDoubleArray()");
    }
  }

  void change(Runnable work) {
    requireWritable();
    use(
        () -> {
          work.run();
          return true;
        });
  }

  synchronized double cell(MutableTable grid, int row, int col) {
    settle();
    return grid.get(row, col);
  }

  GuardedArray lend(MutableTable owner, int[] rows) {
    if (Arrays.stream(rows).distinct().count() < rows.length) {
      throw new IllegalStateException(
          "This view holds a solution twice, so one of two edits would be lost. Select each row once.");
    }
    MutableTable copy =
        new MutableTable(owner.read(rows), schema.backend(), schema.allocator().arena());
    loan = new Loan(owner, rows, copy, copy.alias(new NDIndex(":")));
    return loan.lent();
  }

  private void settle() {
    Loan ended = loan;
    if (ended != null) {
      ArrayScope.run(() -> ended.owner().write(ended.rows(), ended.copy().read(null)));
      ended.lent().free(LOAN_ENDED);
      loan = null;
    }
  }
}
