package dev.evobook.search;

import dev.evobook.hook.HookList;
import dev.evobook.hook.ReportingHookList;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.history.Recorder;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.problem.HookRunner;
import dev.evobook.internal.search.Checkpoints;
import dev.evobook.internal.search.PendingBatch;
import dev.evobook.internal.search.Recipe;
import dev.evobook.internal.search.SearchState;
import dev.evobook.internal.support.Console;
import dev.evobook.internal.support.Interrupts;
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
  private volatile SearchState state;
  private volatile Status status;
  private volatile @Nullable String stopReason;
  private boolean learning;
  private long askedAt;

  Loop(Searcher searcher, Recipe recipe) {
    this.searcher = searcher;
    this.recipe = recipe;
    this.evaluation = Facades.open(recipe.problem());
    this.state = ArrayScope.call(recipe::start);
    this.status = new Status(state.status(), evaluation.schema());
    this.history =
        new Recorder(recipe.kind(), evaluation.schema(), recipe.snapshotBudget(), state.status());
  }

  SearchState state() {
    return state;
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

  PendingBatch ask() {
    PendingBatch pending = state.pending();
    if (pending != null) {
      return pending;
    }
    askedAt = System.nanoTime();
    HookRunner.run(beforeStep, searcher);
    return ArrayScope.call(state::propose);
  }

  Status step() {
    Interrupts.check();
    if (state.pending() != null) {
      askedAt = System.nanoTime();
    }
    PendingBatch asked = ask();
    Scorer own = state.algorithm().ownScorer();
    Rows rows = asked.rows();
    int open = rows.unevaluated().length;
    // With no notes the after-eval hooks have not run to their end.
    if (own != null || open > 0 || rows.provenance().notes() == null) {
      evaluation.evaluate(asked.batch(), rows, own == null, own);
    }
    return tell(rows, open == rows.size());
  }

  /** Once the algorithm has learnt, the step is counted and recorded whatever the hooks do. */
  Status tell(Rows rows, boolean evaluatedHere) {
    learning = true;
    try {
      UnaryOperator<Matrix> adjust =
          attachments.adjusts()
              ? center -> attachments.adjust(searcher, evaluation.schema(), center)
              : null;
      ArrayScope.run(() -> state.learn(rows, evaluatedHere, adjust));
    } finally {
      learning = false;
    }
    try {
      report(Map.of());
      report(Objects.requireNonNullElse(rows.provenance().notes(), evaluation.lastNotes()));
      HookRunner.report(afterStep, searcher, this::report);
    } finally {
      history.add(
          state.evaluations(),
          state.status(),
          state.population(),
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
            recipe.kind() + " stopped at step " + state.steps() + ": " + stopReason + ".\n");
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
    ArrayScope.run(() -> Checkpoints.save(path, recipe, state, history));
  }

  Status restore(Path path) {
    Checkpoints.Restored restored = ArrayScope.call(() -> Checkpoints.restore(path, recipe));
    state = restored.search();
    history.become(restored.history());
    stopReason = null;
    askedAt = System.nanoTime();
    report(Map.of());
    return status;
  }

  private void report(Map<String, Object> outputs) {
    state.addToStatus(outputs);
    status = new Status(state.status(), evaluation.schema());
  }

  private @Nullable String reasonToStop(@Nullable StoppingCondition until) {
    Interrupts.check();
    if (until != null && ArrayScope.call(() -> until.shouldStop(searcher))) {
      return until.getClass().isSynthetic() ? "the condition of runUntil holds" : until.reason();
    }
    String fired = attachments.firedCondition(searcher);
    return fired != null ? fired : state.algorithm().stopReason();
  }
}
