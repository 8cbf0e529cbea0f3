package dev.evobook.kernel.internal.edit;

import dev.evobook.internal.problem.Evaluation;
import dev.evobook.search.Searcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.Snippet;
import org.jspecify.annotations.Nullable;

/**
 * Finds outdated code in a problem, searcher or study at the moment when it runs, however it was
 * reached. The class of each function that it holds tells which snippet the function came from.
 */
final class RunCheck {
  private static final Pattern SNIPPET_CLASS = Pattern.compile("REPL\\.\\$JShell\\$\\w+");

  /** A snippet as it was compiled once: what it declared, if anything, and what it is tied to. */
  private record Compiled(@Nullable Definition declared, Holder.Code code) {}

  private final Definitions definitions;
  private final Map<String, Map<Snippet, Compiled>> byClass = new HashMap<>();
  private final Set<Object> checked = Collections.newSetFromMap(new WeakHashMap<>());
  private final Set<Definition> told = new HashSet<>();
  private Usage current = new Usage();

  RunCheck(Definitions definitions) {
    this.definitions = definitions;
  }

  /** JShell has compiled the snippet, for the first time or again. */
  void record(Snippet snippet, @Nullable Definition declared, Usage usage, int cell) {
    String className = VariableSlot.classOf(snippet);
    if (className != null && (usage.hasCode || declared != null)) {
      // Other values that it was made from are found by walking, and only if they are still held.
      Holder.Code code = new Holder.Code(cell, definitions.tiedTo(usage), Set.of());
      byClass
          .computeIfAbsent(className, name -> new HashMap<>())
          .putIfAbsent(snippet, new Compiled(declared, code));
    }
  }

  /** A snippet is about to run. */
  void begin(Usage usage) {
    current = usage;
    checked.clear();
    told.clear();
  }

  /** The warning, or "" if all is up to date or this snippet has run the value before. */
  String warning(Object owner) {
    if (checked.contains(owner)) {
      return "";
    }
    checked.add(owner);
    Staleness staleness = new Staleness();
    List<Compiled> sources = new ArrayList<>();
    HeldObjects held = new HeldObjects();
    held.add(owner);
    for (Object value = held.next(); value != null; value = held.next()) {
      if (value instanceof Evaluation) {
        checked.add(value);
      }
      Holder holder = definitions.holderOf(value);
      if (holder != null && !holder.isReplaced()) {
        staleness.inspect(holder);
      }
      for (Compiled source : sourcesOf(value)) {
        if (!sources.contains(source)) {
          sources.add(source);
          source.code.definitions().forEach(used -> held.add(used.value()));
        }
      }
    }
    sources.forEach(source -> staleness.inspect(source.code, source.declared));
    // A study runs a problem and its copies, which is one mistake.
    return isKeptOnPurpose(owner) || !told.addAll(staleness.blamed()) ? "" : staleness.warning();
  }

  /** Its variable has a new searcher, so whoever runs this one went out of their way to keep it. */
  private boolean isKeptOnPurpose(Object owner) {
    Holder holder = definitions.holderOf(owner);
    return owner instanceof Searcher && holder != null && holder.isReplaced();
  }

  private List<Compiled> sourcesOf(Object value) {
    Matcher name = SNIPPET_CLASS.matcher(value.getClass().getName());
    if (!name.lookingAt()) {
      return List.of();
    }
    Map<Snippet, Compiled> known = byClass.get(name.group());
    // JShell reports a snippet only when it has run, so an unknown class is the running one's.
    return known != null
        ? List.copyOf(known.values())
        : List.of(new Compiled(null, new Holder.Code(0, definitions.tiedTo(current), Set.of())));
  }
}
