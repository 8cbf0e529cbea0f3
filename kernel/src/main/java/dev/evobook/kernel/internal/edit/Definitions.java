package dev.evobook.kernel.internal.edit;

import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import jdk.jshell.Snippet;
import jdk.jshell.TypeDeclSnippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** The notebook's current definitions, and which of them each value is tied to. */
final class Definitions {
  /** Results: however they were computed, no code runs when they are used. */
  private static final Pattern DATA =
      Pattern.compile(
          "(.*\\.)?([a-z]+|Double|Integer|Long|String|NDArray|SolutionBatch|Solution|Status"
              + "|History|Table|Chart)(\\[])*");

  private final Map<String, Definition> current = new LinkedHashMap<>();
  private final Map<Object, Holder> holdersByValue = new WeakHashMap<>();

  /** The holder of a problem or searcher that a variable has or had. */
  @Nullable Holder holderOf(Object value) {
    return value instanceof Problem || value instanceof Searcher ? holdersByValue.get(value) : null;
  }

  /** The current definition that this snippet made, if any. */
  @Nullable Definition of(Snippet snippet) {
    return current.values().stream().filter(d -> d.snippet.equals(snippet)).findAny().orElse(null);
  }

  /** Whether this is a class that has been declared with other comments or layout alone. */
  boolean isRewordedClass(String source) {
    return current.values().stream()
        .map(definition -> definition.snippet)
        .filter(TypeDeclSnippet.class::isInstance)
        .map(Snippet::source)
        .anyMatch(known -> !known.equals(source) && Tokens.same(known, source));
  }

  /** The definitions that the code in this source is compiled against, directly or not. */
  Set<Definition> tiedTo(Usage usage) {
    Set<String> names = new LinkedHashSet<>(usage.later);
    named(usage.now).stream().filter(d -> !d.isVariable()).forEach(d -> names.add(d.name()));
    return reach(names, Usage::all);
  }

  @Nullable Definition variable(String name) {
    return current.get(name);
  }

  List<Definition> named(Collection<String> names) {
    return current.values().stream().filter(d -> names.contains(d.name())).toList();
  }

  /** Returns the definition that this one replaces. */
  @Nullable Definition declare(Definition definition) {
    if (definition.isVariable()) {
      definition.holder = holder(definition, definition.usage, definition.cell);
    }
    Definition old = current.put(definition.key(), definition);
    if (old != null) {
      old.successor = definition;
    }
    return old;
  }

  /** Follows what a snippet that has run did to the variables. */
  void apply(Usage usage, int cell) {
    named(usage.changed).forEach(definition -> definition.changed = true);
    for (String name : usage.assigned) {
      Definition variable = variable(name);
      if (variable != null) {
        variable.holder = holder(variable, usage, cell);
        variable.emptiedBy = null;
      }
    }
    for (Usage.HookChange change : usage.hookChanges) {
      Definition owner = variable(change.owner());
      if (owner != null && owner.holder != null) {
        changeHooks(owner.holder, change, cell);
      } else if (change.added() != null) {
        pin(change.added());
      }
    }
  }

  /** The code in this source may have been stored anywhere. */
  void pin(Usage usage) {
    tiedTo(usage).forEach(definition -> definition.pinned = true);
  }

  /** The definitions of these names, and in turn those that their methods and classes lead to. */
  Set<Definition> reach(Collection<String> names, Function<Usage, Set<String>> next) {
    Set<Definition> reached = new LinkedHashSet<>();
    reach(names, next, reached);
    return reached;
  }

  private void reach(
      Collection<String> names, Function<Usage, Set<String>> next, Set<Definition> reached) {
    for (Definition definition : named(names)) {
      if (reached.add(definition) && !definition.isVariable()) {
        reach(next.apply(definition.usage), next, reached);
      }
    }
  }

  private void changeHooks(Holder owner, Usage.HookChange change, int cell) {
    List<Holder.Hook> hooks = owner.hooks;
    Usage added = change.added();
    if (change.name() != null || added == null) {
      hooks.removeIf(
          hook ->
              hook.list().equals(change.list())
                  && (change.name() == null || Objects.equals(change.name(), hook.name())));
    }
    if (added != null) {
      Holder.Code code = code(added, cell);
      hooks.add(new Holder.Hook(change.list(), change.name(), code));
      owner.reads(code);
    }
  }

  private @Nullable Holder holder(Definition variable, Usage usage, int cell) {
    String type = ((VarSnippet) variable.snippet).typeName();
    if (DATA.matcher(type).matches()) {
      return null;
    }
    Object value = variable.value();
    Holder.Code code = code(usage, cell);
    if (value instanceof Problem || value instanceof Searcher) {
      Holder holder = new Holder(variable, value instanceof Problem ? "problem" : "searcher", code);
      holdersByValue.put(value, holder);
      return holder;
    } else if (type.endsWith("Problem")) {
      return new Holder(variable, "problem", code);
    }
    boolean holdsCode = usage.hasCode || !code.definitions().isEmpty() || !code.inputs().isEmpty();
    return holdsCode ? new Holder(variable, "variable", code) : null;
  }

  private Holder.Code code(Usage usage, int cell) {
    Set<Holder> inputs = new LinkedHashSet<>();
    named(usage.now).stream().map(d -> d.holder).filter(Objects::nonNull).forEach(inputs::add);
    return new Holder.Code(cell, tiedTo(usage), inputs);
  }
}
