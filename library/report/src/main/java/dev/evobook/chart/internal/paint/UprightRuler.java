package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.BasicStroke;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** The ticks and label of an upright axis: left of a plot, or right of a colour bar. */
final class UprightRuler {
  static final double TICK = 3;
  static final BasicStroke RULE =
      new BasicStroke(0.6f, BasicStroke.CAP_SQUARE, BasicStroke.JOIN_ROUND);

  /** How much longer than its axis a label may be. */
  private static final double OVERHANG = 6;

  private record Stop(double y, Paragraph label) {}

  private final Axis axis;
  private final Rectangle2D box;
  private final Bay bay;
  private final Paragraph title;
  private final List<Stop> stops = new ArrayList<>();
  private List<Double> minor = List.of();
  private double tallestName;

  UprightRuler(Axis axis, Scale scale, Rectangle2D box, Bay bay) {
    this.axis = axis;
    this.box = box;
    this.bay = bay;
    title = bay.text().wrap(label(), box.getHeight() + OVERHANG);
    if (axis.categories().isEmpty() || axis.is(Axis.Trait.HIDDEN)) {
      Ticks ticks = Ticks.choose(axis, scale, bay.text(), box.getHeight(), false);
      minor = ticks.minor();
      ticks.major().forEach(tick -> add(tick.share(), Paragraph.of(tick.label())));
    } else {
      placeCategories(scale);
    }
  }

  private String label() {
    return axis.is(Axis.Trait.SHARED) ? "" : axis.label();
  }

  private void add(double share, Paragraph label) {
    stops.add(new Stop(y(share), axis.is(Axis.Trait.SHARED) ? Paragraph.NONE : label));
  }

  private void placeCategories(Scale scale) {
    List<Paragraph> names =
        axis.categories().stream()
            .map(c -> bay.text().wrap(c.name(), 0.4 * bay.width(), 0.62 * bay.width()))
            .toList();
    tallestName = names.stream().mapToDouble(Paragraph::height).max().orElse(0);
    double slot = Math.abs(scale.share(1) - scale.share(0)) * box.getHeight();
    int every = (int) Math.max(1, Math.ceil(0.9 * tallestName / slot));
    for (int i = 0; i < names.size(); i += every) {
      if (Ticks.isOnAxis(scale.share(i))) {
        add(scale.share(i), names.get(i));
      }
    }
  }

  /** The height at which every name shows, and the label takes two lines at most. */
  double wantedHeight() {
    double label =
        Math.max(bay.text().widestWord(label()), 0.58 * bay.text().line(label()).width());
    return Math.max(
        Math.min(label - OVERHANG + 1, 170),
        Math.min(tallestName * (axis.categories().size() + 0.2), 560));
  }

  /** The inset is room beside the plot that something else has taken. */
  double width(double inset) {
    double labels =
        stops.stream()
            .mapToDouble(s -> s.label.isEmpty() ? TICK : TICK + 2.5 + s.label.width())
            .max()
            .orElse(0);
    return Math.max(inset, labels) + title.heightWith(3);
  }

  void drawGrid(Surface surface) {
    if (axis.categories().isEmpty() && !axis.is(Axis.Trait.NO_GRID)) {
      for (Stop stop : stops) {
        surface.stroke(
            new Line2D.Double(box.getMinX(), stop.y, box.getMaxX(), stop.y),
            Theme.GRID,
            Theme.solid(0.5f));
      }
    }
  }

  /** Draws on the box's left, with the label at {@code reach} from it so that panels line up. */
  void drawLeft(Surface surface, double reach) {
    draw(surface, box.getMinX(), -1);
    title.drawTurned(surface, box.getMinX() - reach, box.getCenterY(), 0.5);
  }

  void drawRight(Surface surface) {
    draw(surface, box.getMaxX(), 1);
    title.drawTurned(surface, box.getMaxX() + width(0) - title.height(), box.getCenterY(), 0.5);
  }

  private void draw(Surface surface, double x, int side) {
    Path2D rule = new Path2D.Double(new Line2D.Double(x, box.getMinY(), x, box.getMaxY()));
    minor.forEach(
        at -> rule.append(new Line2D.Double(x, y(at), x + side * TICK / 2, y(at)), false));
    for (Stop stop : stops) {
      rule.append(new Line2D.Double(x, stop.y, x + side * TICK, stop.y), false);
      stop.label.drawBeside(surface, x + side * (TICK + 2.5), stop.y, side < 0 ? 1 : 0);
    }
    if (!axis.is(Axis.Trait.HIDDEN)) {
      surface.stroke(rule, Surface.INK, RULE);
    }
  }

  private double y(double share) {
    return box.getMaxY() - share * box.getHeight();
  }
}
