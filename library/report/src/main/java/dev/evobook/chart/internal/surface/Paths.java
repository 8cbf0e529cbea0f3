package dev.evobook.chart.internal.surface;

import java.awt.BasicStroke;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.PathIterator;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** Walks a shape for the vector formats, which know moves, lines and cubic curves. */
final class Paths {
  /** A step's kind is one of SVG's letters M, L, C and Z. */
  @SuppressWarnings("ArrayRecordComponent")
  record Step(char kind, float... points) {
    String numbers() {
      StringJoiner text = new StringJoiner(" ");
      for (float point : points) {
        text.add(number(point));
      }
      return text.toString();
    }
  }

  private Paths() {}

  static List<Step> steps(Shape shape) {
    List<Step> steps = new ArrayList<>();
    float[] p = new float[6];
    float x = 0;
    float y = 0;
    for (PathIterator it = shape.getPathIterator(null); !it.isDone(); it.next()) {
      Step step =
          switch (it.currentSegment(p)) {
            case PathIterator.SEG_MOVETO -> new Step('M', p[0], p[1]);
            case PathIterator.SEG_LINETO -> new Step('L', p[0], p[1]);
            case PathIterator.SEG_CUBICTO -> new Step('C', p.clone());
            case PathIterator.SEG_QUADTO ->
                new Step(
                    'C',
                    (x + 2 * p[0]) / 3,
                    (y + 2 * p[1]) / 3,
                    (p[2] + 2 * p[0]) / 3,
                    (p[3] + 2 * p[1]) / 3,
                    p[2],
                    p[3]);
            default -> new Step('Z');
          };
      float[] points = step.points();
      for (int i = 0; i < points.length; i++) {
        points[i] = Math.round(points[i] * 100) / 100f;
      }
      if (points.length > 0) {
        x = points[points.length - 2];
        y = points[points.length - 1];
      }
      steps.add(step);
    }
    return steps;
  }

  /** A number to a hundredth, in any locale. */
  static String number(double value) {
    return BigDecimal.valueOf(Math.round(value * 100), 2).stripTrailingZeros().toPlainString();
  }

  static float[] dashes(BasicStroke stroke) {
    return Objects.requireNonNullElse(stroke.getDashArray(), new float[0]);
  }

  static String dashText(BasicStroke stroke) {
    return new Step('L', dashes(stroke)).numbers();
  }

  static boolean isCircle(Shape shape) {
    return shape instanceof Ellipse2D e && Math.abs(e.getWidth() - e.getHeight()) < 1e-6;
  }
}
