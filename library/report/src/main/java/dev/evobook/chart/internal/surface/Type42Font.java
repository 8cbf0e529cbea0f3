package dev.evobook.chart.internal.surface;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.font.encoding.GlyphList;

/** Wraps a subset of the TrueType font for PostScript, in Adobe's Type 42 format. */
final class Type42Font {
  private static final int MAX_STRING_BYTES = 65_534;
  private static final int BYTES_A_LINE = 60;

  private Type42Font() {}

  /** A program that defines the font, with ASCII at its usual codes. */
  static String define(Typeface face, Set<Integer> characters) {
    byte[] file = face.subset(characters);
    StringBuilder out =
        new StringBuilder(
            """
            %%%%BeginResource: font %1$s
            12 dict begin
            /FontName /%1$s def /FontType 42 def /PaintType 0 def
            /FontMatrix [1 0 0 1 0 0] def /FontBBox [-0.55 -0.31 1.31 0.98] def
            /Encoding 256 array def 0 1 255 {Encoding exch /.notdef put} for
            /CharStrings 256 dict def CharStrings /.notdef 0 put
            """
                .formatted(face.postScriptName()));
    try (TrueTypeFont font = new TTFParser(true).parse(new RandomAccessReadBuffer(file))) {
      for (int c : characters) {
        out.append("CharStrings /")
            .append(glyphName(c))
            .append(' ')
            .append(font.getUnicodeCmapLookup().getGlyphId(c))
            .append(" put")
            .append(c > '~' ? "\n" : " Encoding " + c + " /" + glyphName(c) + " put\n");
      }
      out.append("/sfnts [\n");
      appendStrings(out, file, allowedBreaks(font, file.length));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out + "] def\nFontName currentdict end definefont pop\n%%EndResource\n";
  }

  static String glyphName(int codePoint) {
    String name = GlyphList.getAdobeGlyphList().codePointToName(codePoint);
    // The list's Delta, Omega and mu are signs, not letters, so only ASCII goes by its name.
    return codePoint > '~' ? String.format(Locale.ROOT, "uni%04X", codePoint) : name;
  }

  /** A string may end only where a table or a glyph does. */
  private static NavigableSet<Long> allowedBreaks(TrueTypeFont font, long length)
      throws IOException {
    NavigableSet<Long> breaks = new TreeSet<>(Set.of(length));
    font.getTables().forEach(table -> breaks.add(table.getOffset()));
    for (long offset : font.getIndexToLocation().getOffsets()) {
      if (offset % 2 == 0) {
        breaks.add(font.getGlyph().getOffset() + offset);
      }
    }
    return breaks;
  }

  private static void appendStrings(StringBuilder out, byte[] file, NavigableSet<Long> breaks) {
    int start = 0;
    while (start < file.length) {
      int end = breaks.headSet((long) start + MAX_STRING_BYTES, true).last().intValue();
      out.append('<');
      for (int line = start; line < end; line += BYTES_A_LINE) {
        out.append(HexFormat.of().formatHex(file, line, Math.min(end, line + BYTES_A_LINE)))
            .append('\n');
      }
      // The format asks for one byte of padding on each string.
      out.append("00>\n");
      start = end;
    }
  }
}
