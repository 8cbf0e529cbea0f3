package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.util.List;

/** Lines of text, one under the other. */
record Paragraph(List<Label> lines) {
  static final Paragraph NONE = new Paragraph(List.of());

  /** The distance between baselines, as a share of the size. */
  static final double LEADING = 7 / 6.0;

  static Paragraph of(Label line) {
    return new Paragraph(List.of(line));
  }

  boolean isEmpty() {
    return lines.isEmpty();
  }

  double width() {
    return lines.stream().mapToDouble(Label::width).max().orElse(0);
  }

  double height() {
    return lines.stream().mapToDouble(Paragraph::height).sum();
  }

  /** The height with a gap, or nothing if there is no text. */
  double heightWith(double gap) {
    return isEmpty() ? 0 : height() + gap;
  }

  private static double height(Label line) {
    return line.ascent() + LEADING * line.size() + line.descent();
  }

  private static double baseline(Label line) {
    return line.ascent() + 0.76 * LEADING * line.size();
  }

  void drawCentred(Surface surface, double x, double top) {
    draw(surface, x, top, 0.5, Surface.INK);
  }

  /** Draws with a share of each line before x: 0 for flush left, and 1 for flush right. */
  void draw(Surface surface, double x, double top, double share, Color color) {
    for (Label line : lines) {
      line.draw(surface, x - share * line.width(), top + baseline(line), false, color);
      top += height(line);
    }
  }

  /** Draws with its middle at the height of y; one line has its capitals centred there. */
  void drawBeside(Surface surface, double x, double y, double share) {
    if (lines.size() == 1) {
      lines.get(0).drawBeside(surface, x - share * width(), y);
    } else {
      draw(surface, x, y - height() / 2, share, Surface.INK);
    }
  }

  /** Draws lines that read upwards, from the left of the first, with a share of each below y. */
  void drawTurned(Surface surface, double left, double y, double share) {
    for (Label line : lines) {
      line.draw(surface, left + baseline(line), y + share * line.width(), true, Surface.INK);
      left += height(line);
    }
  }
}
