package dev.evobook.kernel.internal.edit;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a piece of source uses the names that it does not declare itself. */
final class Usage {
  /**
   * A call that changes the hooks of a problem or searcher.
   *
   * @param owner the variable whose hooks change
   * @param list which of its hook lists
   * @param name the hook's name, or the variable that holds it, if it has either
   * @param added the call's arguments; null if it removes the named hook or, with no name, all
   */
  record HookChange(String owner, String list, @Nullable String name, @Nullable Usage added) {}

  /** Read while the source runs. */
  final Set<String> now = new LinkedHashSet<>();

  /** Read by its lambdas, methods and classes, whenever those are called. */
  final Set<String> later = new LinkedHashSet<>();

  /** Searchers that it steps, problems that it evaluates, functions and methods that it calls. */
  final Set<String> run = new LinkedHashSet<>();

  /** Variables that it gives a new value while it runs. */
  final Set<String> assigned = new LinkedHashSet<>();

  /** Variables that it may change in any way: by assignment, in an element, now or later. */
  final Set<String> changed = new LinkedHashSet<>();

  final List<HookChange> hookChanges = new ArrayList<>();

  /** Whether it runs something that a parameter or a local variable stands for. */
  boolean runsLocal;

  /** Whether it holds a lambda, a method reference or a class. */
  boolean hasCode;

  /** Whether it calls any method or constructor. */
  boolean hasCalls;

  Set<String> all() {
    Set<String> names = new LinkedHashSet<>(now);
    names.addAll(later);
    return names;
  }
}
