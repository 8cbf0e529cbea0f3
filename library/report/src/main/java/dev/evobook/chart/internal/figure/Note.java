package dev.evobook.chart.internal.figure;

import java.awt.Color;

/**
 * Text at a point, or a reference line across a plot with its label. Axes reach their notes.
 *
 * @param x NaN for a horizontal line, as {@code y} is for a vertical one
 * @param style the colour and stroke of a line, or the colour of text
 */
public record Note(double x, double y, String text, Side side, Style style) {
  private static final Style RULE = Style.line(new Color(0x555555), Theme.stroke(1, 0.7f));
  private static final Style TEXT = Style.fill(new Color(0x1a1a1a));

  /** Where text lies, as seen from its point. A fixed side may reach out of the plot. */
  public enum Side {
    /** Wherever the plot has room, with a line to the point. */
    FREE,
    LEFT,
    RIGHT,
    ABOVE,
    BELOW,
    CENTER
  }

  public static Note horizontal(double y, String label) {
    return new Note(Double.NaN, y, label, Side.FREE, RULE);
  }

  public static Note vertical(double x, String label) {
    return new Note(x, Double.NaN, label, Side.FREE, RULE);
  }

  public static Note text(double x, double y, String text) {
    return new Note(x, y, text, Side.FREE, TEXT);
  }

  public Note on(Side side) {
    return new Note(x, y, text, side, style);
  }

  public Note styled(Style style) {
    return new Note(x, y, text, side, style);
  }

  public boolean isLine() {
    return Double.isNaN(x) != Double.isNaN(y);
  }
}
