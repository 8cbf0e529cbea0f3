package dev.evobook.chart.internal.surface;

import static dev.evobook.chart.internal.surface.Paths.number;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes SVG with real text, and the glyphs that it needs as an embedded font. */
public final class SvgSurface implements Surface {
  private static final List<String> CAPS = List.of("butt", "round", "square");

  /** Opens serif text until the font's name is known. Users' text is escaped, so cannot hold it. */
  private static final String SERIF = "<g serif ";

  private final StringBuilder body = new StringBuilder();
  private final UsedGlyphs glyphs = new UsedGlyphs();
  private String openStyle = "";

  private SvgSurface() {}

  public static String write(Drawing drawing) {
    SvgSurface svg = new SvgSurface();
    drawing.drawOn(svg);
    svg.style("");
    // Charts inlined in one page share their font names, so the name follows the subsets.
    String name =
        "chart-"
            + Integer.toHexString(
                svg.glyphs.describe((face, used) -> face.name() + used).hashCode());
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$spt" height="%2$spt" \
        viewBox="0 0 %1$s %2$s" role="img" xml:space="preserve" fill-rule="evenodd" \
        stroke-linejoin="round" text-rendering="geometricPrecision" style="font-kerning:none" \
        font-family="'%3$s', 'Liberation Sans', Arial, Helvetica, sans-serif">
        <title>%4$s</title>
        <style>%5$s</style>
        %6$s</svg>
        """
        .formatted(
            number(drawing.width()),
            number(drawing.height()),
            name,
            escape(Typeface.printable(drawing.title())),
            svg.glyphs.describe((face, used) -> fontFace(name, face, used)),
            svg.body.toString().replace(SERIF, serifFamily(name)));
  }

  private static String serifFamily(String name) {
    return "<g font-family=\"'"
        + name
        + "-serif', 'Liberation Serif', 'Times New Roman', Times, serif\" ";
  }

  private static String fontFace(String name, Typeface face, Set<Integer> used) {
    return "@font-face{font-family:'%s';%ssrc:url(data:font/ttf;base64,%s)}"
        .formatted(
            face.isSerif() ? name + "-serif" : name,
            face.isItalic() ? "font-style:italic;" : "",
            Base64.getEncoder().encodeToString(face.subset(used)));
  }

  @Override
  public void fill(Shape shape, Color color) {
    style(paint("fill", color));
    shape(shape);
  }

  @Override
  public void stroke(Shape shape, Color color, BasicStroke stroke) {
    String dashes = Paths.dashText(stroke);
    style(
        "fill=\"none\" "
            + paint("stroke", color)
            + attribute("stroke-width", number(stroke.getLineWidth()))
            + attribute("stroke-linecap", CAPS.get(stroke.getEndCap()))
            + (dashes.isEmpty() ? "" : attribute("stroke-dasharray", dashes)));
    shape(shape);
  }

  @Override
  public void text(PlacedText text) {
    glyphs.add(text);
    foreignText(text);
  }

  @Override
  public void foreignText(PlacedText text) {
    style(
        (text.face().isSerif() ? "serif " : "")
            + paint("fill", text.color())
            + attribute("font-size", number(text.size()))
            + (text.face().isItalic() ? attribute("font-style", "italic") : ""));
    String x = number(text.x());
    String y = number(text.y());
    body.append("<text").append(attribute("x", x)).append(attribute("y", y));
    if (text.turned()) {
      body.append(attribute("transform", "rotate(-90 " + x + " " + y + ")"));
    }
    body.append('>').append(escape(text.string())).append("</text>\n");
  }

  @Override
  public void clip(Rectangle2D box) {
    style("");
    // Named for its shape, so that equal names in one page mean equal clips.
    String id = "clip-" + path(box).replaceAll("[^0-9]", "_");
    body.append("<clipPath").append(attribute("id", id)).append('>');
    shape(box);
    body.append("</clipPath><g").append(attribute("clip-path", "url(#" + id + ")")).append(">\n");
  }

  @Override
  public void unclip() {
    style("");
    body.append("</g>\n");
  }

  /** One path a colour, in which a cell is a stroke of length one: a few bytes a cell. */
  @Override
  public void cells(Rectangle2D box, Color[][] rows) {
    Map<Color, StringBuilder> paths = new LinkedHashMap<>();
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length; column++) {
        if (rows[row][column].getAlpha() > 0) {
          paths
              .computeIfAbsent(rows[row][column], unused -> new StringBuilder())
              .append('M')
              .append(column)
              .append(' ')
              .append(row)
              .append("h1");
        }
      }
    }
    style(
        String.format(
            Locale.ROOT,
            "shape-rendering=\"crispEdges\" fill=\"none\" stroke-width=\"1\" stroke-linecap=\"butt\""
                + " transform=\"matrix(%.5f 0 0 %.5f %.2f %.2f)\"",
            box.getWidth() / rows[0].length,
            box.getHeight() / rows.length,
            box.getX(),
            box.getY() + box.getHeight() / rows.length / 2));
    paths.forEach(
        (color, d) ->
            body.append("<path ")
                .append(paint("stroke", color))
                .append(attribute("d", d.toString()))
                .append("/>\n"));
  }

  private void shape(Shape shape) {
    if (Paths.isCircle(shape)) {
      Rectangle2D box = shape.getBounds2D();
      body.append("<circle")
          .append(attribute("cx", number(box.getCenterX())))
          .append(attribute("cy", number(box.getCenterY())))
          .append(attribute("r", number(box.getWidth() / 2)));
    } else {
      body.append("<path").append(attribute("d", path(shape)));
    }
    body.append("/>\n");
  }

  private static String path(Shape shape) {
    return Paths.steps(shape).stream()
        .map(step -> step.kind() + step.numbers())
        .collect(Collectors.joining());
  }

  /** Consecutive shapes of one style share a group. */
  private void style(String style) {
    if (!style.equals(openStyle)) {
      body.append(openStyle.isEmpty() ? "" : "</g>\n");
      body.append(style.isEmpty() ? "" : "<g " + style + ">\n");
      openStyle = style;
    }
  }

  private static String paint(String name, Color color) {
    String opaque = name + "=\"#" + HexFormat.of().toHexDigits(color.getRGB()).substring(2) + '"';
    return color.getAlpha() == 255
        ? opaque
        : opaque + attribute(name + "-opacity", number(color.getAlpha() / 255.0));
  }

  private static String attribute(String name, String value) {
    return " " + name + "=\"" + value + '"';
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
