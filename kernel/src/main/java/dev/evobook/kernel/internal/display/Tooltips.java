package dev.evobook.kernel.internal.display;

import dev.evobook.kernel.internal.Catalog;
import dev.evobook.kernel.internal.edit.CellSplitter;
import dev.evobook.kernel.internal.edit.Tokens;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.JShell;
import jdk.jshell.SourceCodeAnalysis.Documentation;

/** What Shift-Tab shows: the name at the cursor, or else the call that the cursor is in. */
public final class Tooltips {
  private static final int WIDTH = 90;
  private static final Pattern METHOD = Pattern.compile("([\\w.]+)\\.(\\w+)\\((.*)\\)");

  private final JShell shell;
  private final CellSplitter splitter = new CellSplitter();

  /** Looks names up in this shell. */
  public Tooltips(JShell shell) {
    this.shell = shell;
  }

  /** Empty if nothing is known about that place in the cell. */
  public Optional<Bundle> at(String cell, int cursor) {
    for (int end : placesToAsk(cell, cursor)) {
      List<Documentation> found = lookUp(cell.substring(0, end));
      if (!found.isEmpty()) {
        String text =
            found.stream().map(Tooltips::describe).distinct().collect(Collectors.joining("\n\n"));
        return Optional.of(new Bundle(text, null, null));
      }
    }
    return Optional.empty();
  }

  /** JShell knows a name at its end, and a call just after its opening bracket. */
  private static List<Integer> placesToAsk(String cell, int cursor) {
    Deque<Integer> places = new ArrayDeque<>();
    List<MatchResult> tokens = Tokens.of(cell);
    for (int i = 0; i < tokens.size() && tokens.get(i).start() <= cursor; i++) {
      MatchResult token = tokens.get(i);
      if (Character.isJavaIdentifierStart(token.group().charAt(0)) && cursor <= token.end()) {
        boolean called = i + 1 < tokens.size() && tokens.get(i + 1).group().equals("(");
        places.push(called ? tokens.get(i + 1).end() : token.end());
        break;
      } else if (token.end() <= cursor && token.group().equals("(")) {
        places.push(token.end());
      } else if (token.end() < cursor && token.group().equals(")")) {
        places.poll();
      }
    }
    return new ArrayList<>(places);
  }

  private List<Documentation> lookUp(String upToPlace) {
    List<CellSplitter.Part> parts = splitter.split(upToPlace);
    List<Documentation> found = ask(parts.get(parts.size() - 1).source());
    // As a block, the cell's earlier variables are known although it has not been run.
    return found.isEmpty() && parts.size() > 1 ? ask("{" + upToPlace) : found;
  }

  private List<Documentation> ask(String source) {
    return shell.sourceCodeAnalysis().documentation(source, source.length(), true);
  }

  private static String describe(Documentation found) {
    String comment = Objects.requireNonNullElseGet(found.javadoc(), () -> ours(found.signature()));
    return (Javadocs.plain(found.signature()) + "\n" + wrap(comment).indent(2)).strip();
  }

  /** A signature is "Type Owner.name(Type name, ...)", "name:Type" or "Type". */
  private static String ours(String signature) {
    String erased = signature;
    while (erased.matches(".*<[^<>]*>.*")) {
      erased = erased.replaceAll("<[^<>]*>", "");
    }
    Matcher method = METHOD.matcher(erased);
    if (!method.find()) {
      String type = erased.replaceAll(".*:|\\(.*", "");
      return Catalog.find(type).map(Javadocs::of).orElse("");
    }
    List<String> types =
        Arrays.stream(method.group(3).split(", "))
            .filter(parameter -> !parameter.isEmpty())
            .map(parameter -> parameter.replaceFirst(" \\S+$", ""))
            .toList();
    return Catalog.find(method.group(1))
        .map(owner -> Javadocs.of(owner, method.group(2), types))
        .orElse("");
  }

  /** JupyterLab's tooltip does not break lines. Indented ones are code, and stay whole. */
  private static String wrap(String text) {
    return text.lines()
        .map(l -> l.startsWith(" ") ? l : l.replaceAll("(.{1," + WIDTH + "})( |$)", "$1\n").strip())
        .collect(Collectors.joining("\n"));
  }
}
