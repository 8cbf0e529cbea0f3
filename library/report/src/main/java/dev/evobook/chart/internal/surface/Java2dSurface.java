package dev.evobook.chart.internal.surface;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;

/** Draws on a {@link Graphics2D}, with text as outlines so that no system font is needed. */
public final class Java2dSurface implements Surface {
  private final Graphics2D whole;
  private Graphics2D graphics;

  private Java2dSurface(Graphics2D graphics) {
    this.whole = graphics;
    this.graphics = graphics;
  }

  /** Paints one point to a unit, and leaves the target's settings as they were. */
  public static void paint(Drawing drawing, Graphics2D target) {
    Graphics2D graphics = (Graphics2D) target.create();
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    try {
      drawing.drawOn(new Java2dSurface(graphics));
    } finally {
      graphics.dispose();
    }
  }

  @Override
  public void fill(Shape shape, Color color) {
    graphics.setColor(color);
    graphics.fill(shape);
  }

  @Override
  public void stroke(Shape shape, Color color, BasicStroke stroke) {
    graphics.setColor(color);
    graphics.setStroke(stroke);
    graphics.draw(shape);
  }

  @Override
  public void text(PlacedText text) {
    fill(text.outline(), text.color());
  }

  @Override
  public void clip(Rectangle2D box) {
    graphics = (Graphics2D) whole.create();
    graphics.clip(box);
  }

  @Override
  public void unclip() {
    graphics.dispose();
    graphics = whole;
  }
}
