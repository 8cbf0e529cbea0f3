package dev.evobook.chart.internal.surface;

import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.AffineTransform;

/** One line of text that starts at a point of its baseline. Turned text reads upwards. */
public record PlacedText(
    String string, double x, double y, double size, boolean turned, Typeface face, Color color) {
  /** The glyphs as one shape, in place. */
  public Shape outline() {
    AffineTransform place = AffineTransform.getTranslateInstance(x, y);
    place.quadrantRotate(turned ? -1 : 0);
    place.scale(size, size);
    return place.createTransformedShape(face.outline(string));
  }

  /** Draws the text, whichever characters it holds. */
  public void drawOn(Surface surface) {
    int start = 0;
    while (start < string.length()) {
      boolean known = face.has(string.codePointAt(start));
      int end = string.offsetByCodePoints(start, 1);
      while (known && end < string.length() && face.has(string.codePointAt(end))) {
        end = string.offsetByCodePoints(end, 1);
      }
      double skip = face.width(string.substring(0, start), size);
      PlacedText run =
          new PlacedText(
              string.substring(start, end),
              turned ? x : x + skip,
              turned ? y - skip : y,
              size,
              turned,
              face,
              color);
      if (known) {
        surface.text(run);
      } else {
        surface.foreignText(run);
      }
      start = end;
    }
  }
}
