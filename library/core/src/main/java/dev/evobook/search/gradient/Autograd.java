package dev.evobook.search.gradient;

import ai.djl.engine.EngineException;
import ai.djl.ndarray.NDArray;
import ai.djl.training.GradientCollector;
import dev.evobook.internal.call.Caller;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.problem.Evaluation;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/** Calls a function of one solution so that DJL's autograd also gives its gradient. */
final class Autograd {
  /** DJL allows one open gradient collector in a JVM, so parallel runs take turns. */
  private static final ReentrantLock TURN = new ReentrantLock(true);

  private Autograd() {}

  static void requireArrays(String role, UserFunction function) {
    if (function.plain() != null) {
      throw new IllegalArgumentException(
          role
              + " is a plain function, which autograd cannot see into. Write it on NDArrays, as in"
              + " x -> x.square().sum(), or use a searcher that needs no gradient, such as CmaEs.");
    }
  }

  /**
   * Does a job of one row on this machine.
   *
   * @return the gradient as a row, all NaN if the call failed
   */
  static Matrix differentiate(Job job, Evaluation evaluation) {
    Job.Task task = job.task();
    UserFunction function = task.callee();
    Backend backend = evaluation.schema().backend();
    AtomicReference<Matrix> gradient = new AtomicReference<>();
    UserFunction traced =
        new UserFunction(
            x ->
                trace(
                    task,
                    x,
                    found -> gradient.set(backend.read(found, 1, job.values().cols()).retain())),
            null,
            function.vectorized(),
            function.device());
    Job inner =
        new Job(
            new Job.Task(task.role(), traced, 1, task.tolerant(), task.timeLimit()),
            job.values(),
            new long[] {job.streamSeed(0)});
    Caller caller =
        new Caller(
            inner,
            evaluation.schema().allocator().arena(),
            evaluation.setup().placement().deviceFor(function, 0));
    ArrayScope.run(
        () -> {
          TURN.lockInterruptibly();
          try {
            caller.evaluate(0, 1);
          } finally {
            TURN.unlock();
          }
        });
    if (inner.failures().isEmpty()) {
      job.complete(0, inner.results());
      return Objects.requireNonNull(gradient.get());
    }
    job.fail(0, 1, inner.failures().iterator().next().cause());
    return Backend.host().filled(1, job.values().cols(), Double.NaN);
  }

  private static NDArray trace(Job.Task task, NDArray x, Consumer<NDArray> gradient)
      throws Exception {
    try (GradientCollector collector = openCollector()) {
      x.setRequiresGradient(true);
      // Autograd forbids changing x itself in place, which a fitness function may do; duplicate()
      // would detach.
      NDArray y = task.callee().array().evaluate(x.mul(1));
      if (y == null || y.size() != 1) {
        return y; // The caller says what is wrong with it.
      }
      try {
        collector.backward(y);
      } catch (EngineException e) {
        if (!String.valueOf(e.getMessage()).contains("does not require grad")) {
          throw e;
        }
        throw new IllegalArgumentException(
            task.role()
                + " has no gradient: its result does not come from its argument by NDArray"
                + " operations alone. Avoid toDoubleArray, getDouble, duplicate and the like on the way, or use a searcher that needs no gradient, such as CmaEs",
            e);
      }
      gradient.accept(x.getGradient());
      return y.stopGradient();
    }
  }

  private static GradientCollector openCollector() {
    try {
      return Engines.engine().newGradientCollector();
    } catch (IllegalStateException e) {
      throw new IllegalStateException(
          "Another GradientCollector is open, and DJL allows one in a JVM: close it before a step of gradient descent",
          e);
    }
  }
}
