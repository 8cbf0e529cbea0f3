package dev.evobook.kernel.internal.cell;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.UnresolvedReferenceException;
import org.jspecify.annotations.Nullable;

/** Words what the compiler refused, or put off until a missing name is declared. */
final class CompileErrors {
  private static final int MOST_ERRORS = 5;
  private static final Pattern RESOLUTION =
      Pattern.compile("(jdk\\.jshell\\.spi\\.)?(SPIResolutionException: )?resolution exception");
  private static final Pattern LOWERCASE_PACKAGES =
      Pattern.compile("\\b(?:[a-z]\\w*\\.)+(?=[A-Z])");

  private final JShell shell;
  private volatile @Nullable Snippet rejected;

  CompileErrors(JShell shell) {
    this.shell = shell;
  }

  void record(SnippetEvent event) {
    if (event.causeSnippet() == null && event.status() == Snippet.Status.REJECTED) {
      rejected = event.snippet();
    }
  }

  void forgetRejection() {
    rejected = null;
  }

  /** Empty if the failure is not the compiler's. */
  Optional<String> explain(RuntimeException failure) {
    if (failure.getCause() instanceof UnresolvedReferenceException unresolved) {
      return Optional.of(whatIsMissing(unresolved.getSnippet()));
    }
    return Optional.ofNullable(rejected).map(this::describe).filter(text -> !text.isEmpty());
  }

  /**
   * A method with an unknown name in it throws a "resolution exception", which JShell explains only
   * if it reaches the cell unwrapped. From a fitness function it does not.
   */
  String nameMissingSymbols(String explanation) {
    if (!RESOLUTION.matcher(explanation).find()) {
      return explanation;
    }
    String missing =
        shell
            .snippets()
            .filter(s -> shell.status(s).isActive() && shell.status(s) != Snippet.Status.VALID)
            .filter(DeclarationSnippet.class::isInstance)
            .map(snippet -> "\n" + whatIsMissing((DeclarationSnippet) snippet))
            .collect(Collectors.joining());
    return RESOLUTION.matcher(explanation).replaceAll("it calls code that did not compile")
        + (missing.isEmpty()
            ? "\nThat code has been mended since: make the problem anew."
            : missing);
  }

  private String whatIsMissing(DeclarationSnippet snippet) {
    String missing = shell.unresolvedDependencies(snippet).collect(Collectors.joining(", "));
    return missing.isEmpty()
        ? "`%s` no longer compiles:\n%s".formatted(snippet.name(), describe(snippet))
        : "`%s` cannot be used until this is declared or imported: %s"
            .formatted(snippet.name(), missing);
  }

  private String describe(Snippet snippet) {
    Map<String, Diag> firstOfEach = new LinkedHashMap<>();
    shell
        .diagnostics(snippet)
        .filter(Diag::isError)
        .forEach(error -> firstOfEach.putIfAbsent(error.getMessage(Locale.ROOT), error));
    StringJoiner text = new StringJoiner("\n");
    Set<String> hints = new LinkedHashSet<>();
    for (String message : firstOfEach.keySet().stream().limit(MOST_ERRORS).toList()) {
      underlined(snippet.source(), firstOfEach.get(message)).forEach(text::add);
      LOWERCASE_PACKAGES
          .matcher(message)
          .replaceAll("")
          .lines()
          .filter(line -> !line.strip().equals("location: class"))
          .forEach(text::add);
      Hints.on(message).ifPresent(hints::add);
    }
    if (firstOfEach.size() > MOST_ERRORS) {
      text.add("... and " + (firstOfEach.size() - MOST_ERRORS) + " more");
    }
    hints.forEach(hint -> text.add("Hint: " + hint));
    return text.toString();
  }

  /** The line of the error, with marks below the part at fault. */
  private static List<String> underlined(String source, @Nullable Diag error) {
    if (error == null || error.getPosition() < 0) {
      return List.of();
    }
    int at = (int) Math.min(error.getPosition(), source.length());
    int lineStart = source.lastIndexOf('\n', at - 1) + 1;
    int lineEnd = (source + "\n").indexOf('\n', at);
    int from = (int) Math.min(Math.max(error.getStartPosition(), lineStart), at);
    int to = (int) Math.min(error.getEndPosition(), lineEnd);
    return List.of(
        source.substring(lineStart, lineEnd).replace('\t', ' '),
        " ".repeat(from - lineStart) + "^".repeat(Math.max(1, to - from)));
  }
}
