package dev.evobook.analysis;

import dev.evobook.analysis.internal.Inquiry;
import dev.evobook.analysis.internal.Verdicts;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.paint.FigureLayout;
import dev.evobook.chart.internal.surface.Bitmaps;
import dev.evobook.chart.internal.view.ContourView;
import dev.evobook.chart.internal.view.ImportanceView;
import dev.evobook.chart.internal.view.RunView;
import dev.evobook.chart.internal.view.SliceView;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;

/** An analysis as HTML. It has no script, so an untrusted notebook shows it too. */
final class ReportPage {
  private static final int DOTS_PER_INCH = 160;
  private static final double CSS_PIXELS_PER_MM = 110 / 25.4;

  private ReportPage() {}

  static String brief(Inquiry inquiry) {
    StringBuilder html =
        new StringBuilder("<div class=\"evobook-analysis\" style=\"max-width:52em\"><p>");
    html.append(escape(Verdicts.summary(inquiry))).append("</p><ul>");
    Verdicts.of(inquiry).forEach(text -> html.append("<li>").append(escape(text)).append("</li>"));
    html.append("</ul>");
    if (inquiry.obstacle().isEmpty()) {
      html.append(image("The importance of each variable", ImportanceView.of(inquiry)));
      if (inquiry.scope().varying().length > 0) {
        html.append(image("Slices through the best solution", SliceView.of(inquiry, List.of())));
      }
    }
    return html.append("</div>").toString();
  }

  static String whole(Inquiry inquiry) {
    StringBuilder more = new StringBuilder();
    int[] ranked = inquiry.obstacle().isPresent() ? new int[0] : inquiry.ranked();
    int[] ordered = Arrays.stream(ranked).filter(i -> !inquiry.scope().isChoice(i)).toArray();
    ranked = ordered.length > 1 ? ordered : ranked;
    if (ranked.length > 1) {
      List<Variable> variables = inquiry.evidence().variables();
      Figure contours =
          ContourView.of(inquiry, variables.get(ranked[0]).name(), variables.get(ranked[1]).name());
      more.append(image("Contours through the best solution", contours));
    }
    more.append(image("The evaluations in order", RunView.of(inquiry, List.of())));
    return """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
        <meta name="color-scheme" content="light dark"><title>Analysis</title>
        <style>body{font:15px/1.45 system-ui,sans-serif;max-width:52em;margin:2em auto;padding:0 1em}li{margin:.4em 0}</style>
        </head><body><h1>Analysis</h1>
        """
        + brief(inquiry)
        + more
        + "</body></html>\n";
  }

  private static String image(String caption, Figure figure) {
    String png =
        Base64.getEncoder().encodeToString(Bitmaps.png(FigureLayout.of(figure), DOTS_PER_INCH));
    return "<p><b>"
        + caption
        + "</b></p><img alt=\""
        + caption
        + "\" width=\""
        + Math.round(figure.width() * CSS_PIXELS_PER_MM)
        + "\" style=\"max-width:100%;height:auto\" src=\"data:image/png;base64,"
        + png
        + "\">";
  }

  /** MathJax would take two dollar signs for a formula. */
  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("$", "<span>$</span>");
  }
}
