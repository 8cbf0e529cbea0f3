package dev.evobook.kernel.internal.edit;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;

/**
 * Follows a notebook's edits. In JShell a lambda stays tied to the methods and variables that
 * existed when it was made, so a problem would silently go on with a model that the user has fixed.
 *
 * <p>The warning comes when such a value is run, not when the edit is made: a notebook that is run
 * from the top has made the value anew by then.
 */
public final class EditTracker {
  private final JShell shell;
  private final SnippetParser parser = new SnippetParser();
  private final Definitions definitions = new Definitions();
  private final Leftovers leftovers = new Leftovers();
  private final List<VarSnippet> results = new ArrayList<>();
  private final Set<String> said = new HashSet<>();
  private final RunCheck runCheck = new RunCheck(definitions);
  private volatile boolean edited;
  private boolean warnedBeforehand;

  /** Starts with no knowledge of what the shell holds. */
  public EditTracker(JShell shell) {
    this.shell = shell;
  }

  /** Prints a warning if the snippet runs something that is out of date, once in a cell. */
  public synchronized void warnAbout(String source, int cell) {
    Usage usage = parser.usage(source);
    runCheck.begin(usage);
    warnedBeforehand = false;
    for (Definition used : definitions.named(usage.now)) {
      if (used.emptiedBy != null) {
        say(
            cell,
            "Out of date: `%s` lost its value when %s. Re-run cell [%d]."
                .formatted(used.name(), used.emptiedBy, used.cell));
      }
    }
    if (usage.now.isEmpty()) {
      return; // it only declares code
    }
    Set<Definition> run = definitions.reach(usage.run, inner -> inner.run);
    if (run.stream().anyMatch(called -> !called.isVariable() && called.usage.runsLocal)) {
      run.addAll(definitions.named(usage.now)); // as in: solve(problem)
    }
    Staleness staleness = new Staleness();
    run.stream().map(used -> used.holder).filter(Objects::nonNull).forEach(staleness::inspect);
    warnedBeforehand = !staleness.warning().isEmpty();
    say(cell, staleness.warning());
  }

  /** Prints a warning if what is about to run holds outdated code that the source did not show. */
  public void warnWhileRunning(Object owner, int cell) {
    if (edited) {
      synchronized (this) {
        say(cell, warnedBeforehand ? "" : runCheck.warning(owner));
      }
    }
  }

  /** Whether declaring this would change nothing, and only empty the variables of its class. */
  public synchronized boolean isRewordedClass(String source) {
    return definitions.isRewordedClass(source);
  }

  /** Takes note of what JShell has done. */
  public synchronized void record(SnippetEvent event, int cell) {
    Snippet snippet = event.snippet();
    if (event.causeSnippet() != null) {
      recordSideEffect(event, cell);
      Definition again = definitions.of(snippet);
      if (again != null && event.status().isActive()) {
        runCheck.record(snippet, again, again.usage, again.cell);
      }
    } else if (event.status().isActive()) {
      Usage usage = parser.usage(snippet.source());
      boolean isResult = snippet.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND;
      if (isResult) {
        results.add((VarSnippet) snippet);
      } else if (snippet instanceof DeclarationSnippet declaration) {
        declare(new Definition(declaration, usage, cell));
      }
      boolean declares = snippet instanceof DeclarationSnippet && !isResult;
      if (!declares && usage.hookChanges.isEmpty()) {
        definitions.pin(usage);
      }
      definitions.apply(usage, cell);
      runCheck.record(snippet, definitions.of(snippet), usage, cell);
    }
  }

  /** Frees the results of bare expressions, and old values that no code can reach. */
  public synchronized void releaseUnreachable() {
    for (VarSnippet result : List.copyOf(results)) {
      VariableSlot slot = VariableSlot.of(result);
      if (slot != null) {
        slot.set(null);
      }
      shell.drop(result);
    }
    results.clear();
    leftovers.release();
  }

  private void declare(Definition definition) {
    Definition old = definitions.declare(definition);
    if (old != null) {
      edited = true;
    }
    if (old == null || old.slot == null) {
      return;
    }
    if (old.slot.equals(definition.slot)) {
      definition.pinned |= old.pinned;
      definition.readers.addAll(old.readers);
    } else {
      leftovers.add(old);
    }
  }

  /** A variable is emptied when its type is compiled again. */
  private void recordSideEffect(SnippetEvent event, int cell) {
    if (event.snippet() instanceof VarSnippet snippet
        && event.status().isActive()
        && event.isSignatureChange()
        && definitions.variable(snippet.name()) != null) {
      Definition variable = Objects.requireNonNull(definitions.variable(snippet.name()));
      variable.slot = VariableSlot.of(snippet);
      variable.emptiedBy =
          event.causeSnippet() instanceof DeclarationSnippet cause
              ? "cell [" + cell + "] changed `" + cause.name() + "`"
              : "cell [" + cell + "] added an import";
    }
  }

  private void say(int cell, String warning) {
    if (!warning.isEmpty() && said.add(cell + warning)) {
      System.err.println(warning);
    }
  }
}
