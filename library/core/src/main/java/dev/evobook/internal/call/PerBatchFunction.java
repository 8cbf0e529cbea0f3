package dev.evobook.internal.call;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import dev.evobook.internal.evaluation.ArrayFunction;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The function of one batch, made of a routine that lasts and a small brief. Only the routine is
 * serialized, so a cluster gets it once, and a brief with each batch.
 */
public final class PerBatchFunction<B extends Serializable> implements ArrayFunction {
  private static final long serialVersionUID = 1;

  @SuppressWarnings("serial") // The Spark module copies it by its fields.
  private final Routine<B> routine;

  private final transient @Nullable B brief;
  private final transient Reports reports;
  private final transient ArrayFunction function;

  /** What is the same for every batch. */
  public interface Routine<B> {
    /** Does the work that the calls on one batch share. A failure here is no solution's fault. */
    ArrayFunction prepare(@Nullable B brief, Reports reports, NDManager manager);
  }

  /** Takes what evaluations find out besides their results. A repeated key replaces its report. */
  public interface Reports {
    Reports NONE = (key, report) -> {};

    void handIn(long key, double[] report);
  }

  /** The manager is on the device where the function will be called. */
  public PerBatchFunction(
      Routine<B> routine, @Nullable B brief, Reports reports, NDManager manager) {
    this.routine = routine;
    this.brief = brief;
    this.reports = reports;
    this.function = routine.prepare(brief, reports, manager);
  }

  public @Nullable B brief() {
    return brief;
  }

  public Reports reports() {
    return reports;
  }

  /** Makes a deserialized copy whole, with the brief of an original. */
  @SuppressWarnings("unchecked")
  public PerBatchFunction<B> with(@Nullable Object sent, Reports collector, NDManager manager) {
    return new PerBatchFunction<>(routine, (B) sent, collector, manager);
  }

  @Override
  public NDArray evaluate(NDArray x) throws Exception {
    return function.evaluate(x);
  }
}
