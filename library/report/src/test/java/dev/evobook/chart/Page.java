package dev.evobook.chart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.chart.internal.surface.Drawing;
import dev.evobook.chart.internal.surface.PlacedText;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Path2D;
import java.awt.geom.PathIterator;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a chart draws, kept for tests to measure. */
final class Page implements Surface {
  record Mark(Shape shape, Color color, @Nullable BasicStroke stroke) {}

  final List<PlacedText> texts = new ArrayList<>();

  /** What is drawn within the axes. */
  final List<Mark> data = new ArrayList<>();

  final List<Rectangle2D> plots = new ArrayList<>();
  final Rectangle2D paper;
  private final List<Rectangle2D> grounds = new ArrayList<>();
  private final boolean parallel;
  private final double smallest;
  private @Nullable Rectangle2D clip;

  Page(Chart chart) {
    Drawing drawing = chart.drawing();
    paper = new Rectangle2D.Double(0, 0, drawing.width(), drawing.height());
    parallel = chart.figure().panels().stream().anyMatch(panel -> panel.x().isParallel());
    // A formula has subscripts.
    smallest = chart.figure().typography().math() ? 6 : 8;
    drawing.content().accept(this);
  }

  /** The texts, with each raised exponent joined to its base as in 10^−8. */
  List<String> words() {
    List<String> words = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      PlacedText text = texts.get(i);
      if (i > 0
          && texts.get(i - 1).string().endsWith("10")
          && Math.abs(texts.get(i - 1).y() - text.y() - 3.6) < 0.01) {
        words.set(words.size() - 1, words.get(words.size() - 1) + "^" + text.string());
      } else {
        words.add(text.string());
      }
    }
    return words;
  }

  PlacedText text(String string) {
    return texts.stream().filter(text -> text.string().equals(string)).findFirst().orElseThrow();
  }

  /** The corners of the lines within the axes. */
  List<Point2D> corners() {
    List<Point2D> corners = new ArrayList<>();
    double[] p = new double[6];
    for (Mark mark : data) {
      for (PathIterator it = mark.shape.getPathIterator(null);
          mark.stroke != null && !it.isDone();
          it.next()) {
        it.currentSegment(p);
        corners.add(new Point2D.Double(p[0], p[1]));
      }
    }
    return corners;
  }

  /** No text is cut, small, over other text or over data. */
  void assertLegible() {
    List<Rectangle2D> boxes = texts.stream().map(text -> text.outline().getBounds2D()).toList();
    for (int i = 0; i < texts.size(); i++) {
      Rectangle2D box = boxes.get(i);
      assertThat(texts.get(i).size()).isGreaterThanOrEqualTo(smallest);
      assertThat(box.isEmpty() || paper.contains(box))
          .as("%s is on the page", texts.get(i))
          .isTrue();
      for (int j = 0; j < i; j++) {
        if (box.intersects(boxes.get(j))) {
          throw new AssertionError(texts.get(i) + " overlaps " + texts.get(j));
        }
      }
    }
    for (Mark mark : data) {
      Shape ink =
          mark.stroke == null
              ? mark.shape
              : new BasicStroke(mark.stroke.getLineWidth(), 0, 1).createStrokedShape(mark.shape);
      for (Rectangle2D box : boxes) {
        if (plots.stream().anyMatch(plot -> plot.contains(box))
            && !isAChoice(box)
            && ink.intersects(box)) {
          throw new AssertionError(texts.get(boxes.indexOf(box)) + " covers data");
        }
      }
    }
  }

  /** A choice is named on its parallel axis, where its lines meet, on a white ground. */
  private boolean isAChoice(Rectangle2D box) {
    return parallel && grounds.stream().anyMatch(ground -> ground.contains(box));
  }

  @Override
  public void fill(Shape shape, Color color) {
    if (color.equals(Color.WHITE)) {
      grounds.add(shape.getBounds2D());
    }
    stroke(shape, color, null);
  }

  @Override
  public void stroke(Shape shape, Color color, @Nullable BasicStroke stroke) {
    if (clip != null) {
      data.add(new Mark(new Path2D.Double(shape), color, stroke));
    }
  }

  @Override
  public void text(PlacedText text) {
    texts.add(text);
  }

  @Override
  public void clip(Rectangle2D box) {
    clip = box;
    plots.add(box);
  }

  @Override
  public void unclip() {
    clip = null;
  }
}
