package dev.evobook.kernel.internal.edit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds what is out of date in the values that are about to run, and which cells mend it. */
final class Staleness {
  private final Set<String> causes = new LinkedHashSet<>();
  private final Map<Integer, Set<String>> cellsToRun = new LinkedHashMap<>();
  private final Map<Holder, Boolean> mustBeRemade = new HashMap<>();
  private final Set<Definition> blamed = new HashSet<>();
  private boolean untraced;

  /** Looks through the holder and all that it leads to. Returns whether it must be made anew. */
  boolean inspect(Holder holder) {
    Boolean known = mustBeRemade.putIfAbsent(holder, false);
    if (known != null) {
      return known;
    }
    boolean remake = isStale(holder.code, holder.toString(), holder);
    Set<Holder.Hook> staleHooks = new LinkedHashSet<>();
    for (Holder.Hook hook : holder.hooks) {
      if (isStale(hook.code(), "a hook of " + holder, holder)) {
        staleHooks.add(hook);
        remake |= hook.name() == null; // adding it again would leave the old one in the list
      }
    }
    if (remake) {
      rerun(holder.code.cell(), "`" + holder.variable.name() + "`");
    }
    for (Holder.Hook hook : remake ? holder.hooks : staleHooks) {
      rerun(hook.code().cell(), "its hook");
    }
    mustBeRemade.put(holder, remake);
    return remake;
  }

  /**
   * Looks at code that no variable accounts for. What has been blamed already is not named again.
   *
   * @param declared what the code's own snippet declared, if anything
   */
  void inspect(Holder.Code code, @Nullable Definition declared) {
    List<Definition> old = new ArrayList<>();
    code.definitions().stream().filter(used -> !used.isCurrent()).forEach(old::add);
    if (declared != null && declared.isEdited()) {
      old.add(declared);
    }
    for (Definition definition : old) {
      if (!blamed.contains(definition.latest())) {
        blame("code from cell [" + code.cell() + "]", definition, declaredAgain(definition));
        untraced = true;
      }
    }
  }

  /** The edits that were found to have no effect. */
  Set<Definition> blamed() {
    return blamed;
  }

  /** The warning, or "" if all is up to date. */
  String warning() {
    if (causes.isEmpty()) {
      return "";
    }
    StringJoiner cells = new StringJoiner(", then ");
    cellsToRun.forEach(
        (n, what) -> cells.add("cell [" + n + "] (" + String.join(", ", what) + ")"));
    if (untraced) {
      cells.add("the cells that made the problem, searcher or study with that code");
    }
    return causes.stream().map(c -> "Out of date: " + c + ".\n").collect(Collectors.joining())
        + "For the edit to take effect, re-run "
        + cells
        + ".";
  }

  private boolean isStale(Holder.Code code, String user, Holder owner) {
    boolean stale = false;
    for (Definition definition : code.definitions()) {
      Definition latest = definition.latest();
      if (!definition.isCurrent()) {
        stale = blame(user, definition, declaredAgain(definition));
      } else if (latest.holder != null) {
        stale |= inspect(latest.holder);
      }
    }
    for (Holder input : code.inputs()) {
      Definition latest = input.variable.latest();
      // In p = p.withSeed(2), the old p is meant.
      if (!input.isReplaced() || latest.equals(owner.variable.latest())) {
        stale |= inspect(input);
      } else if (latest.holder == null) {
        stale = blame(user, latest, "has been replaced");
      } else {
        stale = blame(user, latest, "cell [" + latest.holder.code.cell() + "] replaced");
        inspect(latest.holder);
      }
    }
    return stale;
  }

  private static String declaredAgain(Definition old) {
    return "cell [" + old.latest().cell + "] declared again";
  }

  private boolean blame(String user, Definition old, String fate) {
    blamed.add(old.latest());
    causes.add(user + " still uses the old `" + old.name() + "`, which " + fate);
    return true;
  }

  private void rerun(int cell, String what) {
    cellsToRun.computeIfAbsent(cell, c -> new LinkedHashSet<>()).add(what);
  }
}
