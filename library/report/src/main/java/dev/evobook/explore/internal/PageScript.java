package dev.evobook.explore.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The explorer's modules and d3, joined into one script. A page cannot import what it does not
 * load, and joining them here spares the build a bundler.
 */
final class PageScript {
  private static final String MODULES = "/dev/evobook/explore/";
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import \\{[^}]*} from \"\\./(\\w+\\.js)\";\\R");
  private static final Pattern EXPORT =
      Pattern.compile("(?m)^export (?=(?:function|const|class) \\[?(\\w+(?:, \\w+)*))");
  private static final Pattern TYPES_AND_INDENTS = Pattern.compile("(?ms)/\\*\\*.*?\\*/ ?|^ +");
  private static final String LIBRARY = library();

  private PageScript() {}

  /** The script that shows this payload in the element around it. */
  static String showing(String payload) {
    return "<script>(() => {\n\"use strict\";\n"
        + LIBRARY
        + "start(document.currentScript?.parentElement, "
        + Payload.json(resource(MODULES + "explorer.css"))
        + ", "
        + payload
        + ");\n})();</script>";
  }

  /** The script that hands more rows to the explorer of a running search, now or when it starts. */
  static String posting(String channel, String payload) {
    return "<script>(() => {\nconst mailbox = ((globalThis.evobookMailboxes ??= {})["
        + Payload.json(channel)
        + "] ??= { letters: [] });\nmailbox.letters.push("
        + payload
        + ");\nmailbox.deliver?.();\n})();</script>";
  }

  private static String library() {
    // Given exports of its own, d3 leaves the page's globals and any module loader alone.
    StringBuilder script =
        new StringBuilder("/* d3\n")
            .append(resource(D3 + "LICENSE"))
            .append("*/\nconst d3 = {};\n((exports, module) => {\n")
            .append(resource(D3 + "dist/d3.min.js"))
            .append("\n})(d3, {});\n");
    append("main.js", new HashSet<>(), script);
    return script.toString();
  }

  /** Each module comes after those that it imports, in a scope that lets only its exports out. */
  private static void append(String module, Set<String> done, StringBuilder script) {
    if (!done.add(module)) {
      return;
    }
    String source = resource(MODULES + module);
    IMPORT.matcher(source).results().forEach(found -> append(found.group(1), done, script));
    String exports =
        EXPORT
            .matcher(source)
            .results()
            .map(found -> found.group(1))
            .collect(Collectors.joining(", ", "{ ", " }"));
    String body = EXPORT.matcher(IMPORT.matcher(source).replaceAll("")).replaceAll("");
    script
        .append("const ")
        .append(exports)
        .append(" = (() => {\n")
        .append(TYPES_AND_INDENTS.matcher(body).replaceAll(""))
        .append("return ")
        .append(exports)
        .append(";\n})();\n");
  }

  private static String resource(String path) {
    try (InputStream in =
        Objects.requireNonNull(
            PageScript.class.getResourceAsStream(path), path + " is not on the class path")) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
