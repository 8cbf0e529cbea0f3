package dev.evobook.kernel.internal.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;

/**
 * Cuts a cell into statements and declarations, with the compiler's parser as the judge. JShell's
 * own way loses the rest of a cell after some valid Java (JDK-8276149).
 */
public final class CellSplitter {
  private static final Set<String> CONTINUATIONS = Set.of("else", "catch", "finally");

  private final SnippetParser parser = new SnippetParser();

  /**
   * One statement or declaration, with the comments before it.
   *
   * @param closed false for the end of a cell that lacks its semicolon, or more than that
   */
  public record Part(String source, boolean closed) {}

  /** The parts in order. Comments at the end and stray semicolons are left out. */
  public synchronized List<Part> split(String cell) {
    List<MatchResult> tokens = Tokens.of(cell);
    List<Part> parts = new ArrayList<>();
    int first = 0;
    int depth = 0;
    for (int i = 0; i < tokens.size() && depth >= 0; i++) {
      String token = tokens.get(i).group();
      depth += Tokens.depthChange(token);
      if (depth != 0 || !(token.equals(";") || token.equals("}"))) {
        continue;
      }
      String source = cell.substring(start(tokens, first), tokens.get(i).end());
      if (endsHere(source, i + 1 < tokens.size() ? tokens.get(i + 1).group() : "")) {
        if (i > first) {
          parts.add(new Part(source, true));
        }
        first = i + 1;
      }
    }
    if (first < tokens.size()) {
      parts.add(new Part(cell.substring(start(tokens, first)), false));
    }
    return SealedTypes.inAnOrderThatCompiles(parts);
  }

  private boolean endsHere(String source, String next) {
    // A brace may end a lambda or an array, and a `while` may belong to a `do`.
    boolean doubtful = source.endsWith("}") || next.equals("while");
    return !CONTINUATIONS.contains(next) && (!doubtful || parser.isWhole(source));
  }

  private static int start(List<MatchResult> tokens, int first) {
    return first == 0 ? 0 : tokens.get(first - 1).end();
  }
}
