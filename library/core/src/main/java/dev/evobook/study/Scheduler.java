package dev.evobook.study;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;

/** Runs the trials that are not finished on a pool of threads, while the caller reports on them. */
final class Scheduler {
  private final FinishedRuns finished;
  private final boolean quiet;
  private final AtomicReference<IllegalStateException> failure = new AtomicReference<>();

  Scheduler(FinishedRuns finished, boolean quiet) {
    this.finished = finished;
    this.quiet = quiet;
  }

  void run(List<Trial> trials, int threads) {
    // Seed by seed, so that an interrupt leaves every searcher with about as many runs.
    List<Trial> missing =
        trials.stream()
            .filter(trial -> !finished.has(trial))
            .sorted(Comparator.comparingLong(Trial::seed))
            .toList();
    double toSpend = missing.stream().mapToDouble(trial -> (double) trial.subject().budget()).sum();
    var progress = new ProgressLine(trials.size(), finished.count(), toSpend);
    ExecutorService pool = Executors.newFixedThreadPool(threads, Scheduler::daemon);
    missing.forEach(trial -> pool.execute(() -> attempt(trial, progress)));
    pool.shutdown();
    await(pool, progress);
    if (!quiet) {
      progress.finish(finished.count());
    }
    IllegalStateException first = failure.get();
    if (first != null) {
      throw first;
    }
  }

  /** An interrupt or failure stops every run within a step. A second interrupt stops waiting. */
  private void await(ExecutorService pool, ProgressLine progress) {
    int interrupts = 0;
    boolean stopping = false;
    while (!pool.isTerminated() && interrupts < 2) {
      if (!quiet) {
        progress.show(finished.count());
      }
      try {
        pool.awaitTermination(100, TimeUnit.MILLISECONDS);
      } catch (InterruptedException e) {
        interrupts++;
      }
      if (!stopping && (interrupts > 0 || failure.get() != null)) {
        stopping = true;
        pool.shutdownNow();
      }
    }
    if (interrupts > 0) {
      Thread.currentThread().interrupt();
    }
  }

  private void attempt(Trial trial, ProgressLine progress) {
    if (failure.get() != null) {
      return;
    }
    try {
      Trial.Result result = trial.execute(progress::spend);
      if (result != null) {
        progress.spend(trial.subject().budget() - finished.add(trial, result).evaluations());
      }
    } catch (RuntimeException | Error e) {
      String cause = e.getMessage() != null ? e.getMessage() : e.toString();
      failure.compareAndSet(null, new IllegalStateException(trial + " failed: " + cause, e));
    }
  }

  private static Thread daemon(Runnable work) {
    var thread = new Thread(work, "evobook-study");
    thread.setDaemon(true);
    return thread;
  }
}
