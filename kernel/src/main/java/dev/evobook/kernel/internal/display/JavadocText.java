package dev.evobook.kernel.internal.display;

import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the markup that Evobook's Javadoc uses into text, with one line for each paragraph. */
final class JavadocText {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)<pre>\\{@code\\R(.*?)\\s*}</pre>");
  private static final Pattern INLINE_TAG =
      Pattern.compile("\\{@(code|literal|link|linkplain|value)\\s+((?:[^{}]|\\{[^{}]*})*+)}");

  private JavadocText() {}

  static String of(String comment) {
    StringJoiner text = new StringJoiner("\n\n");
    Matcher example = EXAMPLE.matcher(comment);
    int from = 0;
    while (example.find()) {
      text.add(prose(comment.substring(from, example.start())));
      text.add(example.group(1).stripIndent().indent(4).stripTrailing());
      from = example.end();
    }
    return text.add(prose(comment.substring(from))).toString().strip();
  }

  private static String prose(String markup) {
    String paragraphs =
        markup
            .replaceAll("\\s+", " ")
            .replaceAll(" ?<p> ?", "\n\n")
            .replaceAll(" ?<li> ?", "\n- ")
            .replaceAll("</?(ul|ol|li|p|b|i|em|a)( [^>]*)?>", "")
            .replaceAll(" ?@param (\\S+)", "\n$1:")
            .replaceAll(" ?@returns?", "\nReturns")
            .replaceAll(" ?@throws", "\nThrows")
            .replaceAll(" ?@see", "\nSee");
    return INLINE_TAG
        .matcher(paragraphs)
        .replaceAll(tag -> Matcher.quoteReplacement(inline(tag.group(1), tag.group(2))))
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
        .strip();
  }

  private static String inline(String tag, String content) {
    return tag.startsWith("link") ? content.replaceFirst("^#", "").replace('#', '.') : content;
  }
}
