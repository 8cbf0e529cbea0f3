package dev.evobook.spark;

import ai.djl.Device;
import dev.evobook.internal.call.Caller;
import dev.evobook.internal.call.Job;
import dev.evobook.internal.call.PerBatchFunction;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.HostMatrix;
import dev.evobook.internal.matrix.SampleRecipe;
import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.EngineThreads;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.spark.internal.Surroundings;
import dev.evobook.spark.internal.Unpacked;
import dev.evobook.spark.internal.Wire;
import java.io.Serializable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;

/** What an executor does with a piece. It is no lambda, which Spark would inspect at every step. */
final class Assignment extends AbstractFunction1<Iterator<byte[]>, byte[]> implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Arena ARENA = new Arena(Device.cpu());
  private static final AtomicInteger ENGINE_THREADS = new AtomicInteger();

  private final Broadcast<byte[]> code;
  private final Broadcast<byte[]> data;
  private final Broadcast<byte[]> state;
  private final byte[] brief;
  private final byte @Nullable [] draw;
  private final TaskDevices devices;
  private final int batchRows;

  Assignment(Shipment shipment, Job.Task task, @Nullable SampleRecipe draw, TaskDevices devices) {
    this.code = shipment.code();
    this.data = shipment.data();
    this.state = shipment.state();
    this.brief =
        Wire.write(
            task.callee().array() instanceof PerBatchFunction<?> briefed ? briefed.brief() : null);
    this.draw = draw == null ? null : Wire.write(draw);
    this.devices = devices;
    this.batchRows = task.batchRows();
  }

  @Override
  public byte[] apply(Iterator<byte[]> pieces) {
    Piece piece = (Piece) Wire.read(pieces.next(), Piece.class.getClassLoader());
    // Fetched out here: if the network fails, Spark should try again.
    byte[] codeBytes = code.value();
    byte[] dataBytes = data.value();
    byte[] stateBytes = state.value();
    try {
      return Wire.write(evaluate(piece, codeBytes, dataBytes, stateBytes));
    } catch (Interrupts.Interrupted cancelled) {
      throw cancelled;
    } catch (RuntimeException | LinkageError e) {
      return Wire.write(Outcome.refused(e));
    }
  }

  private Outcome evaluate(Piece piece, byte[] codeBytes, byte[] dataBytes, byte[] stateBytes) {
    HostMatrix rows =
        piece.rows(
            draw == null
                ? null
                : (SampleRecipe) Wire.read(draw, SampleRecipe.class.getClassLoader()));
    if (rows == null) {
      return Outcome.redrawnWrongly();
    }
    TaskContext context = TaskContext.get();
    TaskDevices.Slot slot = devices.in(context);
    Unpacked function =
        Unpacked.of(
            codeBytes,
            stateBytes,
            new Surroundings(ARENA, slot::relocate, Unpacked.data(dataBytes)),
            slot.assigned());
    Device device = slot.deviceFor(function.task().callee());
    Map<Long, double[]> reports = new ConcurrentHashMap<>();
    EngineThreads.Share share = share(function.task(), context);
    share.applyToThisThread();
    try {
      return function.run(
          () -> {
            Job job =
                new Job(
                    briefed(function.task(), reports::put, device).withBatchRows(batchRows),
                    rows,
                    piece.streamSeeds());
            new Caller(job, ARENA, device).evaluate(0, job.size());
            return Outcome.of(job, reports);
          });
    } finally {
      share.end();
    }
  }

  /** The task with this batch's brief, if its function takes one. */
  private Job.Task briefed(Job.Task task, PerBatchFunction.Reports reports, Device device) {
    UserFunction callee = task.callee();
    if (!(callee.array() instanceof PerBatchFunction<?> routine)) {
      return task;
    }
    PerBatchFunction<?> whole =
        routine.with(
            Wire.read(brief, PerBatchFunction.class.getClassLoader()),
            reports,
            ARENA.managerOn(device));
    return new Job.Task(
        task.role(),
        new UserFunction(whole, null, callee.vectorized(), callee.device()),
        task.width(),
        task.tolerant(),
        task.timeLimit());
  }

  /** The engine gets the cores of this task alone; other tasks run beside it. */
  @SuppressWarnings("deprecation") // Threads come in whole numbers, and every Spark 4 has cpus().
  private static EngineThreads.Share share(Job.Task task, TaskContext context) {
    if (task.callee().plain() != null) {
      return new EngineThreads.Share(0, 0);
    }
    Engines.engine();
    // The first answer is kept, since later another task's share may be the default.
    ENGINE_THREADS.compareAndSet(0, EngineThreads.shareAmong(1).whole());
    return new EngineThreads.Share(ENGINE_THREADS.get(), Math.max(1, context.cpus()));
  }
}
