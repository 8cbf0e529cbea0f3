package dev.evobook.table;

import dev.evobook.table.Typeset.Style;
import java.util.List;
import tech.tablesaw.api.Table;

/** Tables in Markdown and HTML. */
final class Markup {
  private static final Style MARKDOWN =
      Style.plain(
          text -> text.replaceAll("[\\\\`*_\\[\\]<>|&~$]", "\\\\$0"), cell -> "**" + cell + "**");
  private static final Style HTML = Style.plain(Markup::escape, cell -> "<b>" + cell + "</b>");
  private static final String PAGE =
      """
      <!DOCTYPE html>
      <html>
      <head>
      <meta charset="utf-8">
      <title>%s</title>
      <style>
      table { border-collapse: collapse; border-block: 2px solid; font-family: sans-serif; }
      th { border-bottom: 1px solid; }
      th, td { padding: 0.25em 0.75em; text-align: left; }
      .number { text-align: right; font-variant-numeric: tabular-nums; }
      </style>
      </head>
      <body>
      <table>
      <thead>
      %s</thead>
      <tbody>
      %s</tbody>
      </table>
      %s</body>
      </html>
      """;

  private Markup() {}

  static String markdown(Table table) {
    Typeset set = Typeset.of(table, MARKDOWN);
    var text = new StringBuilder(markdownRow(set.names()));
    text.append(markdownRow(set.numeric().stream().map(n -> n ? "---:" : ":---").toList()));
    set.rows().forEach(row -> text.append(markdownRow(row)));
    return text + (set.note().isEmpty() ? "" : "\n" + set.note() + "\n");
  }

  private static String markdownRow(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  @SuppressWarnings("InlineFormatString") // the page reads better apart from the code
  static String html(Table table) {
    Typeset set = Typeset.of(table, HTML);
    var body = new StringBuilder();
    set.rows().forEach(row -> body.append(htmlRow("td", row, set.numeric())));
    String note = set.note().isEmpty() ? "" : "<p>" + set.note() + "</p>\n";
    return PAGE.formatted(set.title(), htmlRow("th", set.names(), set.numeric()), body, note);
  }

  private static String htmlRow(String tag, List<String> cells, List<Boolean> numeric) {
    var row = new StringBuilder("<tr>");
    for (int c = 0; c < cells.size(); c++) {
      row.append('<').append(tag).append(numeric.get(c) ? " class=\"number\">" : ">");
      row.append(cells.get(c)).append("</").append(tag).append('>');
    }
    return row.append("</tr>\n").toString();
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
