package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.surface.Surface;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.GraphicsConfiguration;
import java.awt.Image;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.ImageObserver;
import java.awt.image.RenderedImage;
import java.awt.image.renderable.RenderableImage;
import org.apache.xmlgraphics.java2d.AbstractGraphics2D;
import org.apache.xmlgraphics.java2d.GraphicContext;

/**
 * The {@link Graphics2D} on which XChart paints shapes for a {@link Surface}. XChart draws a line
 * one segment at a time, which restarts its dashes at every point; here they are joined again.
 */
final class SurfaceGraphics extends AbstractGraphics2D {
  private final Surface surface;
  private final Path2D line = new Path2D.Double();
  private Color lineColor = Color.BLACK;
  private BasicStroke lineStroke = new BasicStroke();

  SurfaceGraphics(Surface surface) {
    super(true);
    this.gc = new GraphicContext();
    this.surface = surface;
  }

  @Override
  public void draw(Shape shape) {
    BasicStroke stroke = (BasicStroke) getStroke();
    if (shape instanceof Line2D segment && getTransform().isIdentity()) {
      if (!segment.getP1().equals(line.getCurrentPoint())
          || !stroke.equals(lineStroke)
          || !getColor().equals(lineColor)) {
        flush();
        line.moveTo(segment.getX1(), segment.getY1());
        lineColor = getColor();
        lineStroke = stroke;
      }
      line.lineTo(segment.getX2(), segment.getY2());
    } else {
      flush();
      surface.stroke(placed(shape), getColor(), stroke);
    }
  }

  @Override
  public void fill(Shape shape) {
    flush();
    if (getColor().getAlpha() > 0) {
      surface.fill(placed(shape), getColor());
    }
  }

  /** Circles stay circles, which the vector formats write in fewer bytes. */
  private Shape placed(Shape shape) {
    if (shape instanceof Ellipse2D ellipse) {
      Ellipse2D moved = new Ellipse2D.Double();
      moved.setFrame(getTransform().createTransformedShape(ellipse.getFrame()).getBounds2D());
      return moved;
    }
    return getTransform().createTransformedShape(shape);
  }

  private void flush() {
    if (line.getCurrentPoint() != null) {
      surface.stroke(line, lineColor, lineStroke);
      line.reset();
    }
  }

  @Override
  public void dispose() {
    flush();
  }

  private static UnsupportedOperationException shapesOnly() {
    return new UnsupportedOperationException("A marker can only draw and fill shapes.");
  }

  @Override
  public Graphics create() {
    throw shapesOnly();
  }

  @Override
  public void drawString(String text, float x, float y) {
    throw shapesOnly();
  }

  @Override
  public FontMetrics getFontMetrics(Font font) {
    throw shapesOnly();
  }

  @Override
  public boolean drawImage(Image image, int x, int y, ImageObserver observer) {
    throw shapesOnly();
  }

  @Override
  public boolean drawImage(
      Image image, int x, int y, int width, int height, ImageObserver observer) {
    throw shapesOnly();
  }

  @Override
  public void drawRenderedImage(RenderedImage image, AffineTransform transform) {
    throw shapesOnly();
  }

  @Override
  public void drawRenderableImage(RenderableImage image, AffineTransform transform) {
    throw shapesOnly();
  }

  @Override
  public GraphicsConfiguration getDeviceConfiguration() {
    throw shapesOnly();
  }

  @Override
  public void setXORMode(Color color) {
    throw shapesOnly();
  }

  @Override
  public void copyArea(int x, int y, int width, int height, int dx, int dy) {
    throw shapesOnly();
  }
}
