package dev.evobook.internal.call;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.evaluation.ArrayFunction;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.Shapes;
import dev.evobook.internal.matrix.Staging;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.Reclaimer;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Text;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Calls a job's function for one worker, on copies of the solutions, and checks what it returns.
 */
public final class Caller {
  private final Job job;
  private final Job.Task task;
  private final Arena arena;
  private final Device device;
  private final Matrix values;
  private long lapStart;

  public Caller(Job job, Arena arena, Device device) {
    this.job = job;
    this.task = job.task();
    this.arena = arena;
    this.device = device;
    this.values = task.callee().plain() != null ? job.values().toHost() : job.values();
  }

  public void evaluate(int from, int to) {
    lap();
    if (task.callee().vectorized()) {
      attempt(from, to);
      return;
    }
    for (int row = from; row < to && !job.endsBefore(row); row++) {
      attempt(row, row + 1);
    }
  }

  private void attempt(int from, int to) {
    Interrupts.check();
    Throwable failure;
    job.started(to - from);
    Evidence evidence =
        task.callee().plain() instanceof UserFunction.Detailed ? new Evidence() : Evidence.NONE;
    try {
      Duration limit = task.timeLimit();
      Matrix numbers =
          limit == null
              ? call(from, to, evidence)
              : TimeLimit.within(limit, () -> call(from, to, evidence), evidence);
      evidence.discard();
      job.ended(from, to, lap());
      job.complete(from, numbers);
      return;
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    job.ended(from, to, lap());
    // A function may turn an interrupt into any exception; that is no fault of the solution.
    if (failure instanceof Interrupts.Interrupted || Thread.currentThread().isInterrupted()) {
      evidence.discard();
      throw Interrupts.raise();
    }
    if (to - from > 1 && job.tolerates(failure)) {
      // Halving finds the solutions at fault, so that the others keep their fitness.
      attempt(from, (from + to) >>> 1);
      attempt((from + to) >>> 1, to);
    } else {
      job.fail(from, to, evidence.explain(failure));
    }
  }

  private Matrix call(int from, int to, Evidence evidence) {
    UserFunction.Plain plain = task.callee().plain();
    return new SolutionStreams(job, from, to)
        .during(
            () ->
                plain != null ? checked(callPlain(plain, from, evidence)) : callOnArrays(from, to));
  }

  private double @Nullable [] callPlain(UserFunction.Plain plain, int row, Evidence evidence)
      throws Exception {
    double[] x = values.toHost().row(row);
    if (plain instanceof UserFunction.Detailed detailed) {
      Outputs outputs = evidence.gather(() -> detailed.outputs(x));
      job.setOutputs(row, outputs);
      return detailed.numbers(outputs);
    }
    return plain.evaluate(x);
  }

  /** The seconds since the last lap. One reading of the clock ends a call and starts the next. */
  private double lap() {
    long before = lapStart;
    lapStart = System.nanoTime();
    return (lapStart - before) / 1e9;
  }

  private Matrix callOnArrays(int from, int to) throws Exception {
    int count = to - from;
    boolean vectorized = task.callee().vectorized();
    Matrix rows = count == job.size() ? values : values.rowRange(from, to);
    Shape shape = vectorized ? new Shape(count, values.cols()) : new Shape(values.cols());
    ArrayFunction function = task.callee().array();
    if (!(rows instanceof HostMatrix host) || device.isGpu()) {
      return checked(
          function.evaluate(rows.toArray(arena.managerOn(device), device, shape)), count);
    }
    try (Staging staging = new Staging(arena)) {
      NDArray argument = staging.argument(host, shape, vectorized ? task.batchRows() : 1);
      return checked(function.evaluate(argument), count);
    }
  }

  private Matrix checked(@Nullable NDArray result, int count) {
    if (result == null) {
      throw new IllegalArgumentException(task.role() + " returned null");
    }
    Reclaimer.keepReturned(result);
    if (result.getDataType() == DataType.STRING || result.getDataType() == DataType.COMPLEX64) {
      throw new IllegalArgumentException(
          task.role() + " must return real numbers, but returned " + result.getDataType().name());
    }
    if (task.callee().vectorized()
        ? !Shapes.fits(result.getShape(), count, task.width())
        : result.size() != task.width()) {
      throw new IllegalArgumentException(wrongShape(result.getShape(), count));
    }
    return values.backend().read(result, count, task.width()).toType(DataType.FLOAT64).retain();
  }

  private Matrix checked(double @Nullable [] result) {
    if (result == null) {
      throw new IllegalArgumentException(task.role() + " returned null");
    }
    if (result.length != task.width()) {
      throw new IllegalArgumentException(
          task.role()
              + " must return "
              + Text.count(task.width(), "number")
              + ", but returned "
              + result.length
              + ". Use Fitness.plain for one objective, and Fitness.plainVector with one number for each of several");
    }
    return HostMatrix.wrap(1, result.length, result);
  }

  private String wrongShape(Shape got, int count) {
    String returned = ", but returned " + Shapes.describe(got) + ". ";
    if (task.callee().vectorized()) {
      Shape wanted = task.width() == 1 ? new Shape(count) : new Shape(count, task.width());
      return task.role()
          + " is vectorized, so it must return shape "
          + wanted
          + returned
          + "Reduce over the variables alone, as in x.sum(new int[] {1})";
    }
    return task.role()
        + " gets one solution and must return "
        + Text.count(task.width(), "number")
        + returned
        + (task.width() == 1
            ? "Reduce it, as in x.sum(), or wrap a function of the whole batch in Fitness.vectorized"
            : "Return one for each objective");
  }
}
