package dev.evobook.kernel.internal.cell;

import dev.evobook.kernel.internal.edit.EditTracker;
import dev.evobook.kernel.internal.edit.VariableGuard;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import jdk.jshell.UnresolvedReferenceException;
import org.jspecify.annotations.Nullable;

/** Runs a cell through the host, snippet by snippet, with what Evobook adds around each. */
public final class CellRunner {
  private final JShell shell;
  private final Function<String, @Nullable Object> evaluator;
  private final String threadPrefix;
  private final EditTracker edits;
  private final VariableGuard guard;
  private final Tracebacks tracebacks = new Tracebacks();
  private volatile @Nullable GatheredOutput output;
  private volatile int cell;

  /**
   * Follows the shell from now on.
   *
   * @param threadPrefix how the names of the host's threads for users' code start
   */
  public CellRunner(
      JShell shell, Function<String, @Nullable Object> evaluator, String threadPrefix) {
    this.shell = shell;
    this.evaluator = evaluator;
    this.threadPrefix = threadPrefix;
    this.edits = new EditTracker(shell);
    this.guard = new VariableGuard(shell);
    shell.onSnippetEvent(
        event -> {
          guard.record(event);
          edits.record(event, cell);
          if (event.causeSnippet() == null) {
            tracebacks.record(event.snippet(), cell);
          }
        });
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

  /** Sends what has been printed so far. */
  public void flush() {
    GatheredOutput gathered = output;
    if (gathered != null) {
      gathered.flush();
    }
  }

  private @Nullable Object evaluateOrExplain(String source) {
    try {
      return evaluate(source);
    } catch (RuntimeException failure) {
      if (failure.getClass().getSimpleName().equals("EvaluationInterruptedException")) {
        throw new CellError(Interruption.await(threadPrefix));
      }
      if (failure.getCause() instanceof EvalException thrown) {
        throw new CellError(tracebacks.describe(thrown));
      }
      if (failure.getCause() instanceof UnresolvedReferenceException unresolved) {
        DeclarationSnippet early = unresolved.getSnippet();
        String missing = shell.unresolvedDependencies(early).collect(Collectors.joining(", "));
        throw new CellError(
            "`%s` cannot be used until this is declared or imported: %s"
                .formatted(early.name(), missing));
      }
      throw failure; // the host words compile errors well
    }
  }

  private @Nullable Object evaluate(String source) {
    Object result = null;
    String rest = source;
    while (true) {
      CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      if (!next.completeness().isComplete()) {
        // What is left is blank, or else the host words the error.
        return next.completeness() == Completeness.EMPTY ? result : evaluator.apply(rest);
      }
      String snippet = next.source();
      edits.warnAbout(snippet, cell);
      result = guard.around(snippet, () -> evaluator.apply(snippet));
      rest = next.remaining();
    }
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
