package dev.evobook.chart.internal.paint;

import static dev.evobook.chart.internal.paint.UprightRuler.RULE;
import static dev.evobook.chart.internal.paint.UprightRuler.TICK;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;

/** The x axis: numbers or named categories, and its label. */
final class LevelRuler {
  /** The lengths in points at which turned names wrap, and beyond which a word is broken. */
  private static final double TURNED_ROOM = 70;

  private static final double TURNED_LIMIT = 200;

  private record Stop(double x, Paragraph label) {}

  private final Plot plot;
  private final Axis axis;
  private final List<Stop> stops = new ArrayList<>();
  private final Paragraph title;
  private final double inset;
  private List<Double> minor = List.of();
  private boolean turned;

  /** The inset is room under the plot that something else has taken. */
  LevelRuler(Axis axis, Plot plot, Bay bay, double inset) {
    this.axis = axis;
    this.plot = plot;
    this.inset = inset;
    title = axis.is(Axis.Trait.SHARED) ? Paragraph.NONE : bay.across(axis.label(), plot.box());
    if (axis.categories().isEmpty() || axis.is(Axis.Trait.HIDDEN)) {
      Ticks ticks = Ticks.choose(axis, plot.xScale(), bay.text(), plot.box().getWidth(), true);
      minor = ticks.minor();
      ticks.major().forEach(tick -> add(plot.left(tick.share()), Paragraph.of(tick.label())));
    } else {
      placeCategories(bay.text());
    }
  }

  private void add(double x, Paragraph label) {
    stops.add(new Stop(x, axis.is(Axis.Trait.SHARED) ? Paragraph.NONE : label));
  }

  private void placeCategories(Lettering normal) {
    List<String> names = axis.categories().stream().map(Axis.Category::name).toList();
    double slot = (plot.xScale().share(1) - plot.xScale().share(0)) * plot.box().getWidth();
    double widest = names.stream().mapToDouble(normal::widestWord).max().orElse(0);
    Lettering text = widest > slot - 3 ? normal.small() : normal;
    turned = widest * text.size() / normal.size() > slot - 3;
    int every = turned ? (int) Math.ceil(text.size() / slot) : 1;
    for (int i = 0; i < names.size(); i += every) {
      Paragraph lines =
          turned
              ? text.wrap(names.get(i), TURNED_ROOM, TURNED_LIMIT)
              : text.wrap(names.get(i), slot - 3);
      if (Ticks.isOnAxis(plot.xScale().share(i))) {
        add(
            plot.x(i),
            turned && lines.lines().size() > 1 && lines.height() > slot
                ? Paragraph.of(text.line(names.get(i)))
                : lines);
      }
    }
  }

  Margins margins() {
    Rectangle2D box = plot.box();
    double left = (title.width() - box.getWidth()) / 2;
    double right = left;
    for (Stop stop : stops) {
      double half = (turned ? stop.label.height() : stop.label.width()) / 2;
      left = Math.max(left, box.getMinX() - (stop.x - half));
      right = Math.max(right, stop.x + half - box.getMaxX());
    }
    return new Margins(left, right, 0, labelDepth() + title.heightWith(2));
  }

  /** Turned names must not dwarf the plot. */
  double wantedHeight() {
    return turned ? Math.min(labelDepth(), 0.4 * plot.box().getWidth()) : 0;
  }

  private double labelDepth() {
    return Math.max(
        inset,
        stops.stream()
            .mapToDouble(s -> TICK + 1.5 + (turned ? s.label.width() + 1 : s.label.height()))
            .max()
            .orElse(0));
  }

  void drawGrid(Surface surface) {
    if (axis.categories().isEmpty() && !axis.is(Axis.Trait.NO_GRID)) {
      for (Stop stop : stops) {
        surface.stroke(
            new Line2D.Double(stop.x, plot.box().getMinY(), stop.x, plot.box().getMaxY()),
            Theme.GRID,
            Theme.solid(0.5f));
      }
    }
  }

  void draw(Surface surface) {
    Rectangle2D box = plot.box();
    double y = box.getMaxY();
    Path2D rule = new Path2D.Double(new Line2D.Double(box.getMinX(), y, box.getMaxX(), y));
    minor.forEach(
        at -> rule.append(new Line2D.Double(plot.left(at), y, plot.left(at), y + TICK / 2), false));
    // Numbers with and without an exponent stand on one line.
    double ascent = stops.stream().mapToDouble(LevelRuler::ascent).max().orElse(0);
    for (Stop stop : stops) {
      rule.append(new Line2D.Double(stop.x, y, stop.x, y + TICK), false);
      if (turned) {
        stop.label.drawTurned(surface, stop.x - stop.label.height() / 2, y + TICK + 2.5, 1);
      } else {
        stop.label.drawCentred(surface, stop.x, y + TICK + 1.5 + ascent - ascent(stop));
      }
    }
    if (!axis.is(Axis.Trait.HIDDEN)) {
      surface.stroke(rule, Surface.INK, RULE);
    }
    title.drawCentred(surface, box.getCenterX(), y + labelDepth() + 2);
  }

  private static double ascent(Stop stop) {
    return stop.label.isEmpty() ? 0 : stop.label.lines().get(0).ascent();
  }
}
