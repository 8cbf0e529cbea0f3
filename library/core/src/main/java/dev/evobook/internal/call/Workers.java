package dev.evobook.internal.call;

import dev.evobook.internal.memory.Arena;
import dev.evobook.internal.memory.EngineThreads;
import dev.evobook.internal.memory.Engines;
import dev.evobook.internal.support.Interrupts;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Does a job on this thread, or on several that take sub-batches as they become free. */
public record Workers(int count, Placement placement, Arena arena) implements Scorer {
  /** Each worker's first sub-batch is this fraction of its even share; later ones are smaller. */
  private static final int PIECES_PER_SHARE = 8;

  /** A vectorized call has a fixed cost, so its sub-batches are fewer. */
  private static final int VECTORIZED_PIECES_PER_SHARE = 4;

  @Override
  public void score(Job job) {
    if (count == 1) {
      caller(job, 0).evaluate(0, job.size());
      return;
    }
    AtomicInteger next = new AtomicInteger();
    int threads = Math.min(count, job.size());
    List<Caller> callers =
        IntStream.range(0, threads).mapToObj(worker -> caller(job, worker)).toList();
    if (job.task().callee().plain() == null) {
      Engines.engine();
    }
    EngineThreads.Share share = EngineThreads.shareAmong(threads);
    try {
      finish(
          callers.stream()
              .map(caller -> PooledTask.start(() -> work(job, caller, next, share)))
              .toList());
    } finally {
      share.end();
    }
  }

  private Caller caller(Job job, int worker) {
    return new Caller(job, arena, placement.deviceFor(job.task().callee(), worker));
  }

  private boolean work(Job job, Caller caller, AtomicInteger next, EngineThreads.Share share) {
    share.applyToThisThread();
    while (true) {
      int from = next.get();
      if (from >= job.size() || job.endsBefore(from)) {
        return true;
      }
      int to = Math.min(job.size(), from + pieceSize(job, from));
      if (next.compareAndSet(from, to)) {
        caller.evaluate(from, to);
      }
    }
  }

  /** It depends on the position alone, so the sub-batches are the same in every run. */
  private int pieceSize(Job job, int from) {
    return job.task().callee().vectorized()
        ? (job.size() - 1) / (count * VECTORIZED_PIECES_PER_SHARE) + 1
        : Math.max(1, (job.size() - from) / (count * PIECES_PER_SHARE));
  }

  /** No worker outlives the job, even after an interrupt. */
  private static void finish(List<PooledTask<Boolean>> errands) {
    boolean interrupted = false;
    for (int waited = 0; waited < errands.size(); ) {
      try {
        errands.get(waited).await();
        waited++;
      } catch (InterruptedException e) {
        interrupted = true;
        errands.forEach(PooledTask::interrupt);
      }
    }
    if (interrupted) {
      throw Interrupts.raise();
    }
    try {
      errands.forEach(PooledTask::result);
    } catch (Interrupts.Interrupted e) {
      throw Interrupts.raise();
    }
  }
}
