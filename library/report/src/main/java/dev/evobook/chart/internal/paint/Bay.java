package dev.evobook.chart.internal.paint;

import java.awt.geom.Rectangle2D;

/**
 * What a panel may count on before the figure is laid out.
 *
 * @param width the width in points of its share of the figure, labels included
 * @param budget about how many points each of its series may keep
 */
record Bay(Lettering text, double width, int budget) {
  /** The text wrapped to a plot's width. A long word may reach into the plot's margins. */
  Paragraph across(String words, Rectangle2D box) {
    return text.wrap(words, Math.max(box.getWidth(), 0.55 * width), widestLabel());
  }

  double widestLabel() {
    return width - 14;
  }
}
