package dev.evobook.live.internal;

import dev.evobook.chart.Chart;
import java.nio.ByteBuffer;
import java.util.Base64;

/**
 * A chart as a screen shows it.
 *
 * @param base64 the PNG
 * @param width in CSS pixels
 * @param height in CSS pixels
 * @param text the plain-text twin
 */
public record Picture(String base64, int width, int height, String text) {
  // More dots than CSS pixels, for dense displays; few enough to keep saved notebooks small.
  private static final int DOTS_PER_INCH = 160;
  private static final double CSS_PIXELS_PER_INCH = 110;
  private static final int PNG_WIDTH_AT = 16;
  private static final int PNG_HEIGHT_AT = 20;

  /** Draws the chart. */
  public static Picture of(Chart chart) {
    byte[] png = chart.toPng(DOTS_PER_INCH);
    ByteBuffer header = ByteBuffer.wrap(png);
    return new Picture(
        Base64.getEncoder().encodeToString(png),
        cssPixels(header.getInt(PNG_WIDTH_AT)),
        cssPixels(header.getInt(PNG_HEIGHT_AT)),
        chart.toString());
  }

  private static int cssPixels(int dots) {
    return (int) Math.round(dots * CSS_PIXELS_PER_INCH / DOTS_PER_INCH);
  }
}
