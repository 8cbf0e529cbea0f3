package dev.evobook.chart.internal.surface;

import java.awt.Color;
import java.awt.geom.Rectangle2D;
import java.util.function.Consumer;

/** A picture of a fixed size in points, which can draw itself on any surface. */
public record Drawing(double width, double height, String title, Consumer<Surface> content) {
  void drawOn(Surface surface) {
    surface.fill(new Rectangle2D.Double(0, 0, width, height), Color.WHITE);
    content.accept(surface);
  }
}
