package dev.evobook.kernel.internal.cell;

import dev.evobook.internal.memory.ArrayScope;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import jdk.jshell.EvalException;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import org.jspecify.annotations.Nullable;

/** Words an exception as its message and the lines of the notebook that led to it. */
final class Tracebacks {
  private static final String FULL_TRACES = "evobook.fullTraces";
  private static final String MAGIC_CALL = "jjava.jupyter.kernel.BaseNotebookStatics.";
  private static final int MOST_FRAMES = 5;
  private static final int MOST_CAUSES = 5;
  private static final int MOST_MESSAGE_LINES = 14;
  private static final int WIDEST_SOURCE = 100;
  private static final String LIBRARIES =
      "(java|javax|jdk|sun|ai\\.djl|dev\\.evobook|org\\.dflib)\\..*";

  private record Origin(List<String> lines, int cell) {}

  // JShell gives a snippet's frames "#" and its id for a file name.
  private final Map<String, Origin> origins = new ConcurrentHashMap<>();
  private volatile @Nullable EvalException innermost;

  void record(SnippetEvent event, int cell) {
    Snippet snippet = event.snippet();
    if (!snippet.source().contains(MAGIC_CALL)) {
      origins.put("#" + snippet.id(), new Origin(snippet.source().lines().toList(), cell));
    }
    if (innermost == null && event.exception() instanceof EvalException thrown) {
      innermost = thrown;
    }
  }

  void forgetException() {
    innermost = null;
  }

  /** Empty unless the host's exception stands for one that a cell threw. */
  Optional<String> describeCause(RuntimeException failure) {
    if (!(failure.getCause() instanceof EvalException thrown)) {
      return Optional.empty();
    }
    // A magic such as %time wraps what its code threw in three more exceptions.
    boolean wrapped = String.valueOf(thrown.getMessage()).startsWith("Exception running ");
    return Optional.of(describe(wrapped ? Objects.requireNonNullElse(innermost, thrown) : thrown));
  }

  private String describe(EvalException thrown) {
    boolean full = Boolean.getBoolean(FULL_TRACES);
    StringJoiner text = new StringJoiner("\n");
    Set<String> seen = new HashSet<>();
    Throwable failure = thrown;
    for (int depth = 0; failure != null && depth <= MOST_CAUSES; depth++) {
      String message = message(failure, full);
      boolean repeated = depth > 0 && text.toString().contains(message.replaceFirst("^: ", ""));
      List<String> places =
          Arrays.stream(failure.getStackTrace())
              .map(frame -> place(frame, full))
              .filter(Objects::nonNull)
              .filter(place -> full || seen.add(place))
              .limit(full ? Long.MAX_VALUE : MOST_FRAMES)
              .toList();
      if (!repeated || !places.isEmpty()) {
        text.add((depth > 0 ? "Caused by " : "") + name(failure) + (repeated ? "" : message));
        places.forEach(place -> text.add("    " + place));
      }
      failure = failure.getCause();
    }
    return text.toString();
  }

  private static String name(Throwable failure) {
    String name =
        failure instanceof EvalException relayed
            ? relayed.getExceptionClassName()
            : failure.getClass().getName();
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
  }

  private static String message(Throwable failure, boolean full) {
    String message = failure.getMessage();
    if (message == null || message.equals("null")) {
      return "";
    }
    if (message.equals(ArrayScope.DJL_FREED)) {
      return ": " + ArrayScope.FREED;
    }
    List<String> lines = message.replaceAll("REPL\\.\\$JShell\\$\\w+[.$]", "").lines().toList();
    return full || lines.size() <= MOST_MESSAGE_LINES
        ? ": " + String.join("\n", lines)
        : ": " + String.join("\n", lines.subList(0, MOST_MESSAGE_LINES)) + "\n...";
  }

  private @Nullable String place(StackTraceElement frame, boolean full) {
    Origin origin = origins.get(String.valueOf(frame.getFileName()));
    if (origin == null) {
      boolean others = !frame.getClassName().isEmpty() && !frame.getClassName().matches(LIBRARIES);
      return full || others ? "at " + frame : null;
    }
    int index = Math.max(0, Math.min(frame.getLineNumber(), origin.lines.size()) - 1);
    String line =
        origin.lines.stream()
            .skip(index)
            .map(String::strip)
            .filter(text -> !text.isEmpty() && !text.startsWith("//"))
            .findFirst()
            .orElse("");
    String shown = line.length() > WIDEST_SOURCE ? line.substring(0, WIDEST_SOURCE) + "..." : line;
    return "in cell [" + origin.cell + "]: " + shown;
  }
}
