package dev.evobook.chart.internal.surface;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TTFSubsetter;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The Liberation fonts, read from jars. AWT's font classes are avoided: they fail on a machine with
 * no fonts, even for a font loaded from a file, and their metrics vary between machines.
 */
@SuppressWarnings("ImmutableEnumChecker") // Each caches what it has read of its file.
public enum Typeface {
  SANS("LiberationSans", "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf"),
  SANS_ITALIC("LiberationSans-Italic", "/liberation/LiberationSans-Italic.ttf"),
  SERIF("LiberationSerif", "/liberation/LiberationSerif-Regular.ttf"),
  SERIF_ITALIC("LiberationSerif-Italic", "/liberation/LiberationSerif-Italic.ttf");

  /** The height of capitals and digits, as a share of the size. */
  public static final double CAP_HEIGHT = 0.69;

  private static final List<String> SUBSET_TABLES =
      List.of(
          "head", "hhea", "loca", "maxp", "cvt ", "prep", "glyf", "hmtx", "fpgm", "gasp", "cmap",
          "name", "OS/2", "post");

  /** The font lacks some of these, which users type for powers; they are made from plain ones. */
  private static final String SUPERSCRIPTS = "⁰⁴⁵⁶⁷⁸⁹⁺⁻";

  private final String postScriptName;
  private final String resource;
  private final Map<Integer, Glyph> glyphs = new ConcurrentHashMap<>();
  private @Nullable TrueTypeFont shared;

  private record Glyph(boolean known, double width, Shape outline) {}

  Typeface(String postScriptName, String resource) {
    this.postScriptName = postScriptName;
    this.resource = resource;
  }

  public static Typeface of(boolean serif, boolean italic) {
    return serif ? (italic ? SERIF_ITALIC : SERIF) : (italic ? SANS_ITALIC : SANS);
  }

  boolean isSerif() {
    return this == SERIF || this == SERIF_ITALIC;
  }

  boolean isItalic() {
    return this == SANS_ITALIC || this == SERIF_ITALIC;
  }

  String postScriptName() {
    return postScriptName;
  }

  private synchronized TrueTypeFont font() {
    if (shared == null) {
      shared = load();
    }
    return shared;
  }

  /** A copy of the font for one user: FontBox's fonts are not safe to share between threads. */
  TrueTypeFont load() {
    try (InputStream in = Objects.requireNonNull(Typeface.class.getResourceAsStream(resource))) {
      TrueTypeFont font = new TTFParser().parse(new RandomAccessReadBuffer(in.readAllBytes()));
      // Ligatures would change the widths that the layout was made with.
      font.setEnableGsub(false);
      return font;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Joins accents to their letters, and turns what cannot be printed into spaces. */
  public static String printable(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC)
        .replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}]", " ")
        .replaceAll("\\p{Cf}", "");
  }

  public double width(String text, double size) {
    return size * text.codePoints().mapToDouble(c -> glyph(c).width).sum();
  }

  boolean has(int codePoint) {
    return glyph(codePoint).known;
  }

  /** The text at size 1, from the origin. */
  Shape outline(String text) {
    Path2D path = new Path2D.Double();
    double x = 0;
    for (int codePoint : text.codePoints().toArray()) {
      Glyph glyph = glyph(codePoint);
      path.append(glyph.outline.getPathIterator(AffineTransform.getTranslateInstance(x, 0)), false);
      x += glyph.width;
    }
    return path;
  }

  /** A TrueType file with the given characters alone. */
  synchronized byte[] subset(Set<Integer> codePoints) {
    try {
      TTFSubsetter subsetter = new TTFSubsetter(font(), SUBSET_TABLES);
      subsetter.add(' ');
      subsetter.addAll(codePoints);
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      subsetter.writeToStream(out);
      return out.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Glyph glyph(int codePoint) {
    return glyphs.computeIfAbsent(codePoint, this::read);
  }

  private synchronized Glyph read(int codePoint) {
    try {
      int id = font().getUnicodeCmapLookup().getGlyphId(codePoint);
      if (id == 0 && SUPERSCRIPTS.indexOf(codePoint) >= 0) {
        Glyph plain =
            read(
                Normalizer.normalize(Character.toString(codePoint), Normalizer.Form.NFKC)
                    .codePointAt(0));
        var raised = new AffineTransform(0.6, 0, 0, 0.6, 0, -0.275);
        return new Glyph(false, 0.6 * plain.width, raised.createTransformedShape(plain.outline));
      }
      if (id == 0) {
        return new Glyph(false, 1, systemOutline(codePoint));
      }
      double unit = 1.0 / font().getUnitsPerEm();
      GlyphData data = font().getGlyph().getGlyph(id);
      Shape path = data == null ? new Path2D.Double() : data.getPath();
      return new Glyph(
          true,
          font().getAdvanceWidth(id) * unit,
          AffineTransform.getScaleInstance(unit, -unit).createTransformedShape(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A character from the machine's own fonts, or an empty box where it has none. */
  private static Shape systemOutline(int codePoint) {
    Shape box =
        new BasicStroke(0.05f).createStrokedShape(new Rectangle2D.Double(0.2, -0.7, 0.6, 0.7));
    try {
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 100);
      if (!font.canDisplay(codePoint)) {
        return box;
      }
      Shape outline =
          font.createGlyphVector(
                  new FontRenderContext(null, true, true), Character.toString(codePoint))
              .getOutline();
      return AffineTransform.getScaleInstance(0.01, 0.01).createTransformedShape(outline);
    } catch (RuntimeException | LinkageError | InternalError noFontSystem) {
      return box;
    }
  }
}
