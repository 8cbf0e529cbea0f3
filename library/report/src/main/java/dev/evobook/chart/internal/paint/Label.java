package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.surface.PlacedText;
import dev.evobook.chart.internal.surface.Surface;
import dev.evobook.chart.internal.surface.Typeface;
import java.util.ArrayList;
import java.util.List;

/** A line of text, which may end in a raised exponent. */
record Label(String text, String exponent, double size) {
  /** The size in points of axis labels and ticks. */
  static final double NORMAL = 9;

  /** The size of legends and exponents: the smallest that publishers accept. */
  static final double SMALL = 8;

  /** The distance between baselines. */
  static final double LEADING = 10.5;

  private static final int MAX_LINES = 4;

  static Label of(String text, double size) {
    return new Label(Typeface.printable(text), "", size);
  }

  /** The text in lines no wider than the room, broken between words where that can be done. */
  static List<Label> wrap(String text, double size, double room) {
    List<Label> lines = new ArrayList<>();
    for (String paragraph : text.lines().toList()) {
      String rest = Typeface.printable(paragraph).strip();
      while (!rest.isEmpty() && lines.size() <= MAX_LINES) {
        int end = lineEnd(rest, size, room);
        lines.add(new Label(rest.substring(0, end).strip(), "", size));
        rest = rest.substring(end).strip();
      }
    }
    if (lines.size() <= MAX_LINES) {
      return lines;
    }
    String last = lines.get(MAX_LINES - 1).text;
    lines.set(MAX_LINES - 1, of(last.substring(0, fitting(last, size, room - size)) + "…", size));
    return lines.subList(0, MAX_LINES);
  }

  private static int lineEnd(String text, double size, double room) {
    int end = fitting(text, size, room);
    if (end == text.length()) {
      return end;
    }
    int space = text.lastIndexOf(' ', end);
    int joint = Math.max(text.lastIndexOf('_', end - 1), text.lastIndexOf('-', end - 1));
    return space > 0 ? space : joint > 0 ? joint + 1 : end;
  }

  /** How much of the text fits: at least one character. */
  private static int fitting(String text, double size, double room) {
    int end = 0;
    double width = 0;
    while (end < text.length()) {
      int next = text.offsetByCodePoints(end, 1);
      width += Typeface.width(text.substring(end, next), size);
      if (width > room && end > 0) {
        break;
      }
      end = next;
    }
    return end;
  }

  static double widest(List<Label> labels) {
    return labels.stream().mapToDouble(Label::width).max().orElse(0);
  }

  /** Draws lines one under the other, each centred on x, from the top of the first. */
  static void drawCentred(Surface surface, List<Label> lines, double x, double top) {
    for (int i = 0; i < lines.size(); i++) {
      lines.get(i).draw(surface, x - lines.get(i).width() / 2, top + (i + 0.76) * LEADING);
    }
  }

  /** Draws lines that read upwards, each centred on y, from the left of the first. */
  static void drawTurned(Surface surface, List<Label> lines, double left, double y) {
    for (int i = 0; i < lines.size(); i++) {
      Label line = lines.get(i);
      new PlacedText(line.text, left + (i + 0.76) * LEADING, y + line.width() / 2, line.size, true)
          .drawOn(surface);
    }
  }

  double width() {
    return Typeface.width(text, size) + Typeface.width(exponent, SMALL);
  }

  /** Draws the label with its capitals centred on y. */
  void drawBeside(Surface surface, double left, double y) {
    draw(surface, left, y + Typeface.CAP_HEIGHT * size / 2);
  }

  private void draw(Surface surface, double left, double baseline) {
    new PlacedText(text, left, baseline, size, false).drawOn(surface);
    new PlacedText(exponent, left + Typeface.width(text, size), baseline - 0.4 * size, SMALL, false)
        .drawOn(surface);
  }
}
