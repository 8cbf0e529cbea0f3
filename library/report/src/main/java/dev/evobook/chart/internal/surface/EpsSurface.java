package dev.evobook.chart.internal.surface;

import static dev.evobook.chart.internal.surface.Paths.number;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.nio.charset.StandardCharsets;

/** Writes Encapsulated PostScript with real text in an embedded font. */
public final class EpsSurface implements Surface {
  private static final String HEADER =
      """
      %%!PS-Adobe-3.0 EPSF-3.0
      %%%%Creator: Evobook
      %%%%BoundingBox: 0 0 %s %s
      %%%%HiResBoundingBox: 0 0 %s %s
      %%%%LanguageLevel: 2
      %%%%DocumentSuppliedResources: font%s
      %%%%EndComments
      %%%%BeginProlog
      """;
  private static final String PROCEDURES =
      """
      %%EndProlog
      save 16 dict begin
      /M {moveto} bind def /L {lineto} bind def /C {curveto} bind def /Z {closepath} bind def
      /O {0 360 arc closepath} bind def /F {eofill} bind def /S {stroke} bind def
      /K {3 {255 div 3 1 roll} repeat setrgbcolor} bind def
      /T {gsave translate rotate 1 -1 scale selectfont 0 0 moveto} bind def
      1 setlinejoin
      """;

  private final StringBuilder body = new StringBuilder();
  private final UsedGlyphs glyphs = new UsedGlyphs();
  private final Tints tints = new Tints();
  private String currentColor = "";

  private EpsSurface() {}

  public static byte[] write(Drawing drawing) {
    EpsSurface eps = new EpsSurface();
    drawing.drawOn(eps);
    String width = number(drawing.width());
    String height = number(drawing.height());
    return (HEADER.formatted(
                number(Math.ceil(drawing.width())),
                number(Math.ceil(drawing.height())),
                width,
                height,
                eps.glyphs.describe((face, used) -> " " + face.postScriptName()))
            + eps.glyphs.describe(Type42Font::define)
            + PROCEDURES
            + ("0 " + height + " translate 1 -1 scale\n")
            + eps.body
            + "end restore showpage\n%%EOF\n")
        .getBytes(StandardCharsets.US_ASCII);
  }

  @Override
  public void fill(Shape shape, Color color) {
    if (color.getAlpha() == 255) {
      paint(shape, color, "F");
    } else {
      tints.add(shape, color).forEach(patch -> paint(patch.area(), patch.color(), "F"));
    }
  }

  @Override
  public void stroke(Shape shape, Color color, BasicStroke stroke) {
    body.append(number(stroke.getLineWidth()))
        .append(" setlinewidth ")
        .append(stroke.getEndCap())
        .append(" setlinecap [")
        .append(Paths.dashText(stroke))
        .append("] 0 setdash\n");
    paint(shape, Tints.over(color, Color.WHITE), "S");
  }

  @Override
  public void text(PlacedText text) {
    color(text.color());
    glyphs.add(text);
    body.append(
        String.join(
            " ",
            "/" + text.face().postScriptName(),
            number(text.size()),
            text.turned() ? "-90" : "0",
            number(text.x()),
            number(text.y()),
            "T ("));
    for (int c : text.string().codePoints().toArray()) {

      if (c > '~') {
        body.append(") show\n/").append(Type42Font.glyphName(c)).append(" glyphshow (");
      } else {
        body.append(c == '(' || c == ')' || c == '\\' ? "\\" : "").append((char) c);
      }
    }
    body.append(") show grestore\n");
  }

  @Override
  public void clip(Rectangle2D box) {
    body.append("gsave\n");
    path(box);
    body.append("clip newpath\n");
  }

  @Override
  public void unclip() {
    body.append("grestore\n");
    currentColor = "";
    tints.clear();
  }

  private void paint(Shape shape, Color color, String operator) {
    color(color);
    path(shape);
    body.append(operator).append('\n');
  }

  private void color(Color color) {
    String next = color.getRed() + " " + color.getGreen() + " " + color.getBlue() + " K\n";
    if (!next.equals(currentColor)) {
      body.append(next);
      currentColor = next;
    }
  }

  private void path(Shape shape) {
    if (Paths.isCircle(shape)) {
      Rectangle2D box = shape.getBounds2D();
      body.append(
          String.join(
              " ",
              number(box.getCenterX()),
              number(box.getCenterY()),
              number(box.getWidth() / 2),
              "O "));
      return;
    }
    for (Paths.Step step : Paths.steps(shape)) {
      body.append(step.numbers()).append(' ').append(step.kind()).append('\n');
    }
  }
}
