package dev.evobook.kernel.internal.cell;

import dev.evobook.internal.support.RunWatch;
import dev.evobook.kernel.internal.edit.CellSplitter;
import dev.evobook.kernel.internal.edit.EditTracker;
import dev.evobook.kernel.internal.edit.VariableGuard;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import jdk.jshell.JShell;
import org.jspecify.annotations.Nullable;

/** Runs a cell through the host, snippet by snippet, with what Evobook adds around each. */
public final class CellRunner {
  private final Function<CellSplitter.Part, @Nullable Object> evaluator;
  private final String threadPrefix;
  private final CellSplitter splitter = new CellSplitter();
  private final EditTracker edits;
  private final VariableGuard guard;
  private final Tracebacks tracebacks = new Tracebacks();
  private final CompileErrors compileErrors;
  private volatile @Nullable GatheredOutput output;
  private volatile int cell;

  /**
   * Follows the shell from now on.
   *
   * @param threadPrefix how the names of the host's threads for users' code start
   */
  public CellRunner(
      JShell shell, Function<CellSplitter.Part, @Nullable Object> evaluator, String threadPrefix) {
    this.evaluator = evaluator;
    this.threadPrefix = threadPrefix;
    this.edits = new EditTracker(shell);
    this.guard = new VariableGuard(shell);
    this.compileErrors = new CompileErrors(shell);
    shell.onSnippetEvent(
        event -> {
          guard.record(event);
          edits.record(event, cell);
          compileErrors.record(event);
          if (event.causeSnippet() == null) {
            tracebacks.record(event, cell);
          }
        });
    RunWatch.use(owner -> edits.warnWhileRunning(owner, cell));
  }

  /**
   * For code that a cell runs in turn, as with %load and %time, whose result the host wants. Runs
   * all but its last statement, and returns that one.
   */
  public String runAllButLast(String source) {
    List<CellSplitter.Part> parts = splitter.split(source);
    if (parts.isEmpty()) {
      return "";
    }
    parts.subList(0, parts.size() - 1).forEach(this::evaluate);
    String last = parts.get(parts.size() - 1).source();
    edits.warnAbout(last, cell);
    return last;
  }

  /** Runs the cell, and shows its result if it has one. */
  public void run(String source, int number, Consumer<Object> show) {
    cell = number;
    try (GatheredOutput gathered = GatheredOutput.install()) {
      output = gathered;
      Object result = evaluateOrExplain(source);
      gathered.flush();
      if (result != null) {
        showOrExplain(result, show);
      }
    } finally {
      output = null;
      edits.releaseUnreachable();
    }
  }

  /** The error with which an interrupted cell ends. */
  public RuntimeException interrupted() {
    return new CellError(Interruption.await(threadPrefix));
  }

  /** Sends what has been printed so far. */
  public void flush() {
    GatheredOutput gathered = output;
    if (gathered != null) {
      gathered.flush();
    }
  }

  private @Nullable Object evaluateOrExplain(String source) {
    try {
      Object result = null;
      for (CellSplitter.Part part : splitter.split(source)) {
        compileErrors.forgetRejection();
        tracebacks.forgetException();
        result = evaluate(part);
      }
      return result;
    } catch (RuntimeException failure) {
      if (failure.getClass().getSimpleName().equals("EvaluationInterruptedException")) {
        throw interrupted();
      }
      String explanation =
          compileErrors
              .explain(failure)
              .or(() -> tracebacks.describeCause(failure))
              .orElseThrow(() -> failure); // the host words the rest well
      throw new CellError(compileErrors.nameMissingSymbols(explanation));
    }
  }

  private @Nullable Object evaluate(CellSplitter.Part part) {
    if (edits.isRewordedClass(part.source())) {
      return null;
    }
    edits.warnAbout(part.source(), cell);
    return guard.around(part.source(), () -> evaluator.apply(part));
  }

  private static void showOrExplain(Object result, Consumer<Object> show) {
    try {
      show.accept(result);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError failure) {
      String cause = Objects.toString(failure.getMessage(), failure.toString());
      throw new CellError("The cell ran, but its result cannot be shown. " + cause);
    }
  }
}
