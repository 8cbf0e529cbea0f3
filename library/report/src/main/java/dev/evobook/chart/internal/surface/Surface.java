package dev.evobook.chart.internal.surface;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;

/** Something to draw on. Lengths are in points, and y grows downwards. */
public interface Surface {
  /** The colour of text and axes. */
  Color INK = new Color(0x1a1a1a);

  /** Fills a shape by the even-odd rule. */
  void fill(Shape shape, Color color);

  void stroke(Shape shape, Color color, BasicStroke stroke);

  /** Sets text for which {@link Typeface} has every glyph. */
  void text(PlacedText text);

  /** Sets one character that {@link Typeface} lacks. */
  default void foreignText(PlacedText text) {
    fill(text.outline(), text.color());
  }

  /** Limits drawing to a box, until {@link #unclip}. */
  void clip(Rectangle2D box);

  void unclip();

  /** Tiles a box with colours, given row by row from the top; a transparent cell is left out. */
  default void cells(Rectangle2D box, Color[][] rows) {
    double width = box.getWidth() / rows[0].length;
    double height = box.getHeight() / rows.length;
    for (int row = 0; row < rows.length; row++) {
      for (int column = 0; column < rows[row].length; column++) {
        if (!isPainted(rows, row, column)) {
          continue;
        }
        // A cell reaches under those painted after it, or antialiasing would leave white seams.
        boolean right = isPainted(rows, row, column + 1);
        boolean below =
            isPainted(rows, row + 1, column) && (!right || isPainted(rows, row + 1, column + 1));
        fill(
            new Rectangle2D.Double(
                box.getX() + column * width,
                box.getY() + row * height,
                width * (right ? 1.8 : 1),
                height * (below ? 1.8 : 1)),
            rows[row][column]);
      }
    }
  }

  private static boolean isPainted(Color[][] rows, int row, int column) {
    return row < rows.length && column < rows[row].length && rows[row][column].getAlpha() > 0;
  }
}
