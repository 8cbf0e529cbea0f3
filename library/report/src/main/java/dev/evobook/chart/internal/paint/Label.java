package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.surface.PlacedText;
import dev.evobook.chart.internal.surface.Surface;
import dev.evobook.chart.internal.surface.Typeface;
import java.awt.Color;
import java.util.List;

/** A line of text, in runs that may differ in face, size and height. */
record Label(List<Run> runs, double size) {
  /** Text that starts so far along the line, and so far above its baseline. */
  record Run(String text, Typeface face, double size, double along, double rise) {
    double end() {
      return along + face.width(text, size);
    }
  }

  double width() {
    return runs.stream().mapToDouble(Run::end).max().orElse(0);
  }

  /** How far raised text reaches above the usual line; likewise {@link #descent} below it. */
  double ascent() {
    return runs.stream().anyMatch(run -> run.rise > 0) ? size * 2 / 9 : 0;
  }

  double descent() {
    return runs.stream().anyMatch(run -> run.rise < 0) ? size * 1.5 / 9 : 0;
  }

  /** Draws the label with its capitals centred on y. */
  void drawBeside(Surface surface, double left, double y) {
    draw(surface, left, y + Typeface.CAP_HEIGHT * size / 2, false, Surface.INK);
  }

  /** Draws from the start of the baseline. Turned text reads upwards. */
  void draw(Surface surface, double x, double y, boolean turned, Color color) {
    for (Run run : runs) {
      new PlacedText(
              run.text,
              turned ? x - run.rise : x + run.along,
              turned ? y - run.along : y - run.rise,
              run.size,
              turned,
              run.face,
              color)
          .drawOn(surface);
    }
  }
}
