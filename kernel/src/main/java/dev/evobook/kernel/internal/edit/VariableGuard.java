package dev.evobook.kernel.internal.edit;

import dev.evobook.kernel.internal.Reflect;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.TypeDeclSnippet;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/**
 * Keeps JShell from emptying variables. It compiles again whatever a new declaration or import
 * might affect, and a variable whose class comes out differently starts over as null, even if it
 * held a day's search. This guard edits JShell's record of who uses which name.
 */
public final class VariableGuard {
  private static final Pattern IMPORT =
      Pattern.compile("(?s)(?:\\s++|//[^\\n]*+|/\\*.*?\\*/)*+import\\s");

  private final JShell shell;
  private final Map<String, Set<Integer>> usersByName;

  /** Guards the variables that are declared from now on. */
  @SuppressWarnings("unchecked")
  public VariableGuard(JShell shell) {
    this.shell = shell;
    this.usersByName =
        (Map<String, Set<Integer>>) Reflect.get(Reflect.get(shell, "maps"), "dependencies");
  }

  /**
   * A variable depends on the notebook's classes in its type, but no longer on what its initializer
   * mentioned.
   */
  public void record(SnippetEvent event) {
    if (event.snippet() instanceof VarSnippet variable && event.status() == Snippet.Status.VALID) {
      List<String> words = List.of(variable.typeName().split("\\P{javaJavaIdentifierPart}+"));
      List<String> typeNames =
          shell.types().map(TypeDeclSnippet::name).filter(words::contains).toList();
      usersByName.forEach(
          (name, ids) -> {
            if (!typeNames.contains(name)) {
              ids.remove(Integer.valueOf(variable.id()));
            }
          });
    }
  }

  /** Evaluates a snippet. An import affects only the snippets that still lack a name. */
  public @Nullable Object around(String snippet, Supplier<@Nullable Object> evaluation) {
    if (!IMPORT.matcher(snippet).lookingAt()) {
      return evaluation.get();
    }
    Set<String> waiting =
        shell
            .snippets()
            .filter(s -> shell.status(s).isActive() && shell.status(s) != Snippet.Status.VALID)
            .map(Snippet::id)
            .collect(Collectors.toSet());
    Map<String, Set<Integer>> all = new HashMap<>();
    usersByName.forEach(
        (name, ids) -> {
          all.put(name, Set.copyOf(ids));
          ids.removeIf(id -> !waiting.contains(id.toString()));
        });
    try {
      return evaluation.get();
    } finally {
      all.forEach(
          (name, ids) -> usersByName.computeIfAbsent(name, n -> new HashSet<>()).addAll(ids));
    }
  }
}
