package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.BasicStroke;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** The ticks and label of an upright axis: left of a plot, or right of a colour bar. */
final class UprightRuler {
  static final double TICK = 3;
  static final BasicStroke RULE =
      new BasicStroke(0.6f, BasicStroke.CAP_SQUARE, BasicStroke.JOIN_ROUND);

  private final Ticks ticks;
  private final List<Label> title;
  private final boolean labelled;
  private final Rectangle2D box;

  UprightRuler(Axis axis, Scale scale, Rectangle2D box) {
    this.box = box;
    ticks = Ticks.choose(scale, axis.is(Axis.Trait.WHOLE), box.getHeight(), false);
    labelled = !axis.is(Axis.Trait.SHARED);
    title = Label.wrap(labelled ? axis.label() : "", Label.NORMAL, box.getHeight() + 6);
  }

  double width() {
    double labels = labelled ? TICK + 2.5 + Label.widest(ticks.labels()) : TICK;
    return labels + (title.isEmpty() ? 0 : 3 + title.size() * Label.LEADING);
  }

  void drawGrid(Surface surface) {
    for (Ticks.Tick tick : ticks.major()) {
      double y = y(tick.share());
      surface.stroke(
          new Line2D.Double(box.getMinX(), y, box.getMaxX(), y), Theme.GRID, Theme.solid(0.5f));
    }
  }

  /** Draws on the box's left, with the label at {@code reach} from it so that panels line up. */
  void drawLeft(Surface surface, double reach) {
    draw(surface, box.getMinX(), -1);
    Label.drawTurned(surface, title, box.getMinX() - reach, box.getCenterY());
  }

  void drawRight(Surface surface) {
    draw(surface, box.getMaxX(), 1);
    Label.drawTurned(
        surface, title, box.getMaxX() + width() - title.size() * Label.LEADING, box.getCenterY());
  }

  private void draw(Surface surface, double x, int side) {
    Path2D rule = new Path2D.Double(new Line2D.Double(x, box.getMinY(), x, box.getMaxY()));
    ticks
        .minor()
        .forEach(at -> rule.append(new Line2D.Double(x, y(at), x + side * TICK / 2, y(at)), false));
    for (Ticks.Tick tick : ticks.major()) {
      double y = y(tick.share());
      rule.append(new Line2D.Double(x, y, x + side * TICK, y), false);
      if (labelled) {
        tick.label()
            .drawBeside(
                surface, x + side * (TICK + 2.5) - (side < 0 ? tick.label().width() : 0), y);
      }
    }
    surface.stroke(rule, Surface.INK, RULE);
  }

  private double y(double share) {
    return box.getMaxY() - share * box.getHeight();
  }
}
