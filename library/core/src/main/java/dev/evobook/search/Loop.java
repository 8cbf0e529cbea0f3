package dev.evobook.search;

import dev.evobook.hook.HookList;
import dev.evobook.hook.ReportingHookList;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.call.Scorer;
import dev.evobook.internal.checkpoint.AtomicFile;
import dev.evobook.internal.checkpoint.CheckpointFile;
import dev.evobook.internal.checkpoint.CheckpointUpdates;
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
import dev.evobook.internal.support.RunWatch;
import dev.evobook.internal.support.Text;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Status;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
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
  private final Set<Path> ownFiles = ConcurrentHashMap.newKeySet();
  private boolean toldOfWaiting;
  private boolean learning;
  private long askedAt;

  Loop(Searcher searcher, Recipe recipe) {
    this.searcher = searcher;
    this.recipe = recipe;
    this.evaluation = Facades.open(recipe.problem());
    evaluation.searchBegins();
    this.state = ArrayScope.call(recipe::start);
    this.status = new Status(state.status(), evaluation.schema());
    this.history =
        new Recorder(
            recipe.kind(), evaluation.schema(), recipe.common().snapshotBudget(), state.status());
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
      return evaluation.holdingStore(work);
    } finally {
      busy.set(false);
    }
  }

  /** Steps whose proposals all cost nothing are made on the way. */
  SolutionBatch askUser() {
    Rows rows = ask().rows();
    while (rows.size() == 0) {
      endStep(rows);
      String exhausted = state.exhaustion();
      if (exhausted != null) {
        stopReason = exhausted;
        throw new IllegalStateException(recipe.kind() + " " + exhausted + ".");
      }
      rows = ask().rows();
    }
    evaluation.recall(rows);
    return Objects.requireNonNull(state.pending()).batch();
  }

  SolutionBatch askMore(int count) {
    if (state.pending() == null) {
      throw new IllegalStateException(
          "No batch is out yet: call ask() first, and ask(count) for more while its results are out.");
    }
    return new SolutionBatch(ArrayScope.call(() -> state.proposeMore(count)));
  }

  Status tell(Rows told) {
    int awaited = ArrayScope.call(() -> state.receive(told));
    if (awaited == 0) {
      return noting(endStep(told));
    }
    if (!toldOfWaiting) {
      toldOfWaiting = true;
      Console.notice(
          recipe.kind()
              + " still waits for "
              + Text.count(awaited, "result")
              + " of this step. Tell them as they come, or call giveUp() to go on without them.");
    }
    attachments.autosave(searcher);
    return status;
  }

  Status giveUp() {
    ArrayScope.run(state::giveUp);
    return noting(endStep(Objects.requireNonNull(state.pending()).rows()));
  }

  Status singleStep() {
    return savingOnFailure(() -> noting(step()));
  }

  /** Makes at most {@code steps} steps; {@code counted} says whether the user named that number. */
  Status run(long steps, boolean counted, @Nullable StoppingCondition until) {
    stopReason = null;
    try {
      savingOnFailure(() -> stepUntil(steps, until));
      boolean stalled =
          stopReason != null && stopReason.equals(state.exhaustion()) && !state.isBudgetSpent();
      if (stopReason != null && (counted || stalled || INTERRUPTED.equals(stopReason))) {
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
    ArrayScope.run(() -> CheckpointFile.write(path, checkpoint()));
    ownFiles.add(path.toAbsolutePath().normalize());
  }

  void autosave(Path path, CheckpointUpdates file) {
    Path key = path.toAbsolutePath().normalize();
    if (!ownFiles.contains(key) && path.toFile().length() > 0) {
      Console.notice(
          path
              + " is from an earlier search, which this one did not restore. It is kept as "
              + AtomicFile.backUp(path)
              + ".");
    }
    ownFiles.add(key);
    ArrayScope.run(() -> file.save(checkpoint()));
  }

  Status restore(Path path) {
    Checkpoints.Restored restored = ArrayScope.call(() -> Checkpoints.restore(path, recipe));
    state = restored.search();
    history.become(restored.history());
    ownFiles.clear();
    ownFiles.add(path.toAbsolutePath().normalize());
    stopReason = null;
    askedAt = System.nanoTime();
    report(Map.of());
    return status;
  }

  private Status stepUntil(long steps, @Nullable StoppingCondition until) {
    try {
      for (long done = 0; done < steps && (stopReason = reasonToStop(until)) == null; done++) {
        step();
      }
    } catch (Interrupts.Interrupted e) {
      stopReason = INTERRUPTED;
    }
    return status;
  }

  private PendingBatch ask() {
    RunWatch.running(searcher);
    PendingBatch pending = state.pending();
    if (pending != null) {
      return pending;
    }
    if (state.isBudgetSpent()) {
      throw new IllegalStateException(
          recipe.kind()
              + " has "
              + state.exhaustion()
              + ". To go on, save it and restore it into a searcher with a larger budget.");
    }
    askedAt = System.nanoTime();
    HookRunner.run(beforeStep, searcher);
    return ArrayScope.call(state::propose);
  }

  private Status step() {
    Interrupts.check();
    if (state.pending() != null) {
      askedAt = System.nanoTime();
    }
    PendingBatch asked = ask();
    Scorer own = state.algorithm().ownScorer();
    Rows rows = asked.rows();
    int open = rows.unevaluated().length;
    // With no notes the after-eval hooks have not run to their end.
    if (rows.size() > 0 && (own != null || open > 0 || rows.provenance().notes() == null)) {
      evaluation.evaluate(asked.batch(), rows, own == null, own);
    }
    if (rows.size() > 0 && (open < rows.size() || rows.provenance().mayBeEdited())) {
      int awaited = ArrayScope.call(() -> state.receive(rows));
      if (awaited > 0) {
        throw new IllegalStateException(
            Text.count(awaited, "solution")
                + " are not evaluated, since an after-eval hook changed their values. Change values in a before-eval hook.");
      }
    }
    return endStep(rows);
  }

  /** Once the algorithm has learnt, the step is counted and recorded whatever the hooks do. */
  private Status endStep(Rows told) {
    learning = true;
    try {
      UnaryOperator<Matrix> adjust =
          attachments.adjusts()
              ? center -> attachments.adjust(searcher, evaluation.schema(), center)
              : null;
      ArrayScope.run(() -> state.learn(adjust));
    } finally {
      learning = false;
    }
    try {
      report(Map.of());
      report(Objects.requireNonNullElse(told.provenance().notes(), evaluation.lastNotes()));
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

  /** Whoever steps by hand learns here that a run would have ended. */
  private Status noting(Status after) {
    stopReason = ownReasonToStop();
    return after;
  }

  private Status savingOnFailure(Supplier<Status> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error failure) {
      try {
        attachments.autosave(searcher);
      } catch (RuntimeException another) {
        failure.addSuppressed(another);
      }
      throw failure;
    }
  }

  private Map<String, Object> checkpoint() {
    if (learning) {
      throw new IllegalStateException(
          "The searcher is in the middle of its update. Save from an after-step hook, or attach an Autosave.");
    }
    return Checkpoints.capture(recipe, state, history);
  }

  private void report(Map<String, Object> outputs) {
    state.addToStatus(outputs);
    status = new Status(state.status(), evaluation.schema());
  }

  private @Nullable String reasonToStop(@Nullable StoppingCondition until) {
    Interrupts.check();
    String held =
        until == null ? null : ArrayScope.call(() -> StopWhen.firedReason(until, searcher));
    if (until != null && held != null) {
      return until.getClass().isSynthetic() ? "the condition of runUntil holds" : held;
    }
    String fired = attachments.firedCondition(searcher);
    return fired != null ? fired : ownReasonToStop();
  }

  private @Nullable String ownReasonToStop() {
    String exhausted = state.exhaustion();
    return exhausted != null ? exhausted : state.algorithm().stopReason();
  }
}
