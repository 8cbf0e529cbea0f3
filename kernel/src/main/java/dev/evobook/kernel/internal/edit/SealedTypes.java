package dev.evobook.kernel.internal.edit;

import dev.evobook.kernel.internal.edit.CellSplitter.Part;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Before JDK 25, JShell refuses a non-sealed type until its sealed parent is complete, which that
 * is not without it. So a final class stands in for it until the rest of the family is declared.
 */
final class SealedTypes {
  private static final int MENDED_IN = 25;
  private static final Pattern OPEN_TYPE =
      Pattern.compile("\\bnon - sealed (?:\\w+ )*?(class|interface) (\\w+) (.*)");
  private static final Pattern DECLARED =
      Pattern.compile("\\b(?:class|interface|record|enum) (\\w+) ");

  private SealedTypes() {}

  static List<Part> inAnOrderThatCompiles(List<Part> given) {
    List<Part> parts = new ArrayList<>(given);
    for (Part part : given) {
      if (Runtime.version().feature() >= MENDED_IN || !part.source().contains("non-sealed")) {
        continue;
      }
      Matcher open = OPEN_TYPE.matcher(head(part));
      int last = open.find() ? lastOfFamily(parts, open.group(2)) : -1;
      if (last >= 0) {
        parts.set(parts.indexOf(part), new Part(standIn(part, open), true));
        parts.add(last + 1, part);
      }
    }
    return parts;
  }

  /** The last place of a sealed type that permits this one, or of a type that it permits. */
  private static int lastOfFamily(List<Part> parts, String name) {
    List<String> heads = parts.stream().map(SealedTypes::head).toList();
    String family =
        heads.stream()
            .filter(head -> head.matches(".* permits (.* )?" + name + " .*"))
            .collect(Collectors.joining());
    for (int i = heads.size() - 1; i >= 0; i--) {
      Matcher declared = DECLARED.matcher(heads.get(i));
      if (declared.find() && family.contains(" " + declared.group(1) + " ")) {
        return i;
      }
    }
    return -1;
  }

  private static String standIn(Part part, Matcher open) {
    if (open.group(1).equals("class") && !head(part).contains("abstract ")) {
      return Tokens.of(part.source()).stream()
          .filter(token -> part.source().startsWith("non-sealed", token.start()))
          .findFirst()
          .map(
              t ->
                  new StringBuilder(part.source())
                      .replace(t.start(), t.start() + "non-sealed".length(), "final")
                      .toString())
          .orElse(part.source());
    }
    String parents =
        open.group(1).equals("class")
            ? open.group(3)
            : open.group(3).replaceFirst("(.*)extends", "$1implements");
    return "final class " + open.group(2) + " " + parents + "{}";
  }

  /** The words before the first brace, each followed by a space, without comments and texts. */
  private static String head(Part part) {
    return Tokens.of(part.source()).stream()
        .map(MatchResult::group)
        .takeWhile(token -> !token.equals("{"))
        .filter(token -> !token.startsWith("\""))
        .collect(Collectors.joining(" ", "", " "));
  }
}
