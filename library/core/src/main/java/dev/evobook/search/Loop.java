package dev.evobook.search;

import dev.evobook.hook.HookList;
import dev.evobook.hook.ReportingHookList;
import dev.evobook.hook.internal.Hooks;
import dev.evobook.internal.Console;
import dev.evobook.internal.Facades;
import dev.evobook.internal.Interrupts;
import dev.evobook.internal.array.Matrix;
import dev.evobook.internal.evaluation.Scorer;
import dev.evobook.internal.memory.Callbacks;
import dev.evobook.internal.record.Recorder;
import dev.evobook.internal.store.Rows;
import dev.evobook.problem.internal.Evaluation;
import dev.evobook.search.internal.Checkpoints;
import dev.evobook.search.internal.Progress;
import dev.evobook.search.internal.Recipe;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Status;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The order of things in a step and in a run, the same for every algorithm. */
final class Loop {
  static final String INTERRUPTED = "interrupted";

  final HookList<Searcher> beforeStep = new HookList<>();
  final ReportingHookList<Searcher> afterStep = new ReportingHookList<>();
  final Attachments attachments = new Attachments();
  final Recorder history;

  private final Searcher searcher;
  private final Recipe recipe;
  private final Evaluation evaluation;
  private final Console console = new Console();
  private final AtomicBoolean busy = new AtomicBoolean();
  private volatile Progress progress;
  private volatile Status status;
  private volatile @Nullable String stopReason;
  private boolean learning;
  private long askedAt;

  Loop(Searcher searcher, Recipe recipe) {
    this.searcher = searcher;
    this.recipe = recipe;
    this.evaluation = Facades.open(recipe.problem());
    this.progress = Callbacks.call(recipe::start);
    this.status = new Status(progress.status(), evaluation.schema());
    this.history =
        new Recorder(
            recipe.kind(), evaluation.schema(), recipe.snapshotBudget(), progress.status());
  }

  Progress progress() {
    return progress;
  }

  Status status() {
    return status;
  }

  @Nullable String stopReason() {
    return stopReason;
  }

  /** Runs {@code work} unless a step is under way, as it is inside a hook. */
  <T> T exclusively(Supplier<T> work) {
    if (busy.getAndSet(true)) {
      throw new IllegalStateException(
          "This searcher is in the middle of a step. It cannot be stepped or restored from its own hook or from a second thread.");
    }
    try {
      return work.get();
    } finally {
      busy.set(false);
    }
  }

  SolutionBatch ask() {
    SolutionBatch pending = progress.pending();
    if (pending != null) {
      return pending;
    }
    askedAt = System.nanoTime();
    Hooks.run(beforeStep, searcher);
    return Callbacks.call(progress::propose);
  }

  Status step() {
    Interrupts.check();
    if (progress.pending() != null) {
      askedAt = System.nanoTime();
    }
    SolutionBatch batch = ask();
    Scorer own = progress.algorithm().ownScorer();
    Rows rows = Facades.open(batch);
    int open = rows.unevaluated().length;
    // With no notes the after-eval hooks have not run to their end.
    if (own != null || open > 0 || rows.store().notes() == null) {
      evaluation.evaluate(batch, own == null, own);
    }
    return tell(batch, open == rows.size());
  }

  /** Once the algorithm has learnt, the step is counted and recorded whatever the hooks do. */
  Status tell(SolutionBatch batch, boolean evaluatedHere) {
    Rows rows = Facades.open(batch);
    learning = true;
    try {
      UnaryOperator<Matrix> adjust =
          attachments.adjusts()
              ? center -> attachments.adjust(searcher, evaluation.schema(), center)
              : null;
      Callbacks.run(() -> progress.learn(rows, evaluatedHere, adjust));
    } finally {
      learning = false;
    }
    try {
      report(Map.of());
      report(Objects.requireNonNullElse(rows.store().notes(), evaluation.lastNotes()));
      Hooks.report(afterStep, searcher, this::report);
    } finally {
      history.add(
          progress.evaluations(),
          progress.status(),
          progress.population(),
          (System.nanoTime() - askedAt) / 1e9);
      attachments.log(searcher);
    }
    return status;
  }

  /** Makes at most {@code steps} steps; {@code counted} says whether the user named that number. */
  Status run(long steps, boolean counted, @Nullable StoppingCondition until) {
    stopReason = null;
    long done = 0;
    try {
      try {
        for (; done < steps && (stopReason = reasonToStop(until)) == null; done++) {
          step();
        }
      } catch (Interrupts.Interrupted e) {
        stopReason = INTERRUPTED;
      }
      if (stopReason != null && (counted || INTERRUPTED.equals(stopReason))) {
        console.print(
            recipe.kind() + " stopped at step " + progress.steps() + ": " + stopReason + ".\n");
      }
      attachments.runEnded(searcher);
    } finally {
      console.settle();
    }
    return status;
  }

  void save(Path path) {
    if (learning) {
      throw new IllegalStateException(
          "The searcher is in the middle of its update. Save from an after-step hook, or attach an Autosave.");
    }
    Callbacks.run(() -> Checkpoints.save(path, recipe, progress, history));
  }

  Status restore(Path path) {
    Checkpoints.Restored restored = Callbacks.call(() -> Checkpoints.restore(path, recipe));
    progress = restored.progress();
    history.become(restored.history());
    stopReason = null;
    askedAt = System.nanoTime();
    report(Map.of());
    return status;
  }

  private void report(Map<String, Object> outputs) {
    progress.addToStatus(outputs);
    status = new Status(progress.status(), evaluation.schema());
  }

  private @Nullable String reasonToStop(@Nullable StoppingCondition until) {
    Interrupts.check();
    if (until != null && Callbacks.call(() -> until.shouldStop(searcher))) {
      return until.getClass().isSynthetic() ? "the condition of runUntil holds" : until.reason();
    }
    String fired = attachments.firedCondition(searcher);
    return fired != null ? fired : progress.algorithm().stopReason();
  }
}
