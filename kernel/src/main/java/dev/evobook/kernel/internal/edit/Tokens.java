package dev.evobook.kernel.internal.edit;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Java source as words, literals and marks, without its comments and spaces. */
public final class Tokens {
  private static final Pattern TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "//[^\\r\\n]*+",
              "/\\*.*?\\*/",
              "\"\"\"(?:[^\"\\\\]++|\\\\.|\"(?!\"\"))*+\"\"\"",
              "\"(?:[^\"\\\\\\n]++|\\\\.)*+\"",
              "'(?:[^'\\\\\\n]++|\\\\.)*+'",
              "\\p{javaJavaIdentifierPart}++",
              "\\+\\+|--|\\S"),
          Pattern.DOTALL);

  private Tokens() {}

  /** Each token with its place in the source. */
  public static List<MatchResult> of(String source) {
    return TOKEN
        .matcher(source)
        .results()
        .filter(token -> !token.group().startsWith("//") && !token.group().startsWith("/*"))
        .toList();
  }

  /** Whether the two differ in comments and layout at most. */
  static boolean same(String one, String other) {
    return texts(one).equals(texts(other));
  }

  /** How far a token takes the depth of brackets: 1, -1 or 0. */
  public static int depthChange(String token) {
    return switch (token) {
      case "(", "[", "{" -> 1;
      case ")", "]", "}" -> -1;
      default -> 0;
    };
  }

  private static List<String> texts(String source) {
    return of(source).stream().map(MatchResult::group).toList();
  }
}
