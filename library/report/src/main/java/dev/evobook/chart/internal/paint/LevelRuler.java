package dev.evobook.chart.internal.paint;

import static dev.evobook.chart.internal.paint.UprightRuler.RULE;
import static dev.evobook.chart.internal.paint.UprightRuler.TICK;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Numbers;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The x axis: numbers, named categories, or the upright axes of parallel coordinates. */
final class LevelRuler {
  private record Stop(double x, List<Label> below, List<Label> above) {}

  private final Plot plot;
  private final Axis axis;
  private final List<Stop> stops = new ArrayList<>();
  private final List<Label> title;
  private List<Double> minor = List.of();
  private boolean turned;
  private double drop = TICK + 1.5;

  LevelRuler(Axis axis, Plot plot) {
    this.axis = axis;
    this.plot = plot;
    title =
        Label.wrap(
            axis.is(Axis.Trait.SHARED) ? "" : axis.label(), Label.NORMAL, plot.box().getWidth());
    if (axis.categories().isEmpty()) {
      placeNumbers();
    } else {
      placeCategories();
    }
  }

  private void placeNumbers() {
    Ticks ticks =
        Ticks.choose(plot.xScale(), axis.is(Axis.Trait.WHOLE), plot.box().getWidth(), true);
    minor = ticks.minor();
    for (Ticks.Tick tick : ticks.major()) {
      stops.add(
          new Stop(
              plot.left(tick.share()),
              axis.is(Axis.Trait.SHARED) ? List.of() : List.of(tick.label()),
              List.of()));
    }
    drop += ticks.labels().stream().anyMatch(label -> !label.exponent().isEmpty()) ? 2 : 0;
  }

  private void placeCategories() {
    List<Axis.Category> categories = axis.categories();
    double slot = plot.x(1) - plot.x(0);
    turned =
        categories.stream()
            .flatMap(c -> Arrays.stream(c.name().split("[ _]", -1)))
            .anyMatch(word -> Label.of(word + " ", Label.NORMAL).width() > slot - 1);
    int every = turned ? (int) Math.ceil(Label.LEADING / slot) : 1;
    boolean ends = showsEnds() && !turned;
    for (int i = 0; i < categories.size(); i++) {
      Axis.Category category = categories.get(i);
      List<Label> below =
          new ArrayList<>(ends ? List.of(end(category, category.low())) : List.of());
      if (i % every == 0) {
        List<Label> lines = Label.wrap(category.name(), Label.NORMAL, turned ? 70 : slot - 3);
        int room = turned ? Math.max(1, (int) (slot / Label.LEADING)) : lines.size();
        below.addAll(
            lines.size() <= room ? lines : List.of(Label.of(category.name(), Label.NORMAL)));
      }
      stops.add(
          new Stop(plot.x(i), below, ends ? List.of(end(category, category.high())) : List.of()));
    }
  }

  private boolean showsEnds() {
    return axis.isParallel()
        && axis.categories().stream()
            .flatMap(c -> Stream.of(end(c, c.low()), end(c, c.high())))
            .allMatch(label -> label.width() <= plot.x(1) - plot.x(0) - 3);
  }

  /** An end of an upright axis, rounded to about a hundredth of the axis's range. */
  private static Label end(Axis.Category category, double value) {
    BigDecimal range =
        BigDecimal.valueOf(category.high()).subtract(BigDecimal.valueOf(category.low()));
    BigDecimal exact = BigDecimal.valueOf(value);
    int decimals = 2 - Numbers.exponent(range.signum() == 0 ? exact : range);
    double rounded = exact.setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
    return Label.of(Ticks.minus(Numbers.brief(rounded, 17)), Label.SMALL);
  }

  /** Whether each upright axis shows its own ends, so that no y axis is needed. */
  boolean replacesY() {
    return !stops.isEmpty() && !stops.get(0).above.isEmpty();
  }

  Margins margins() {
    double left = 0;
    double right = 0;
    for (Stop stop : stops) {
      double half =
          (turned
                  ? stop.below.size() * Label.LEADING
                  : Math.max(Label.widest(stop.below), Label.widest(stop.above)))
              / 2;
      left = Math.max(left, plot.box().getMinX() - (stop.x - half));
      right = Math.max(right, stop.x + half - plot.box().getMaxX());
    }
    return new Margins(
        left,
        right,
        replacesY() ? Label.LEADING + 2 : 0,
        labelDepth() + (title.isEmpty() ? 0 : 2 + title.size() * Label.LEADING));
  }

  private double labelDepth() {
    return drop
        + stops.stream()
            .mapToDouble(s -> turned ? Label.widest(s.below) + 1 : s.below.size() * Label.LEADING)
            .max()
            .orElse(0);
  }

  void drawGrid(Surface surface) {
    if (axis.categories().isEmpty()) {
      stops.forEach(stop -> surface.stroke(upright(stop), Theme.GRID, Theme.solid(0.5f)));
    }
  }

  void draw(Surface surface) {
    Rectangle2D box = plot.box();
    double y = box.getMaxY();
    Path2D rule = new Path2D.Double();
    if (!replacesY()) {
      rule.append(new Line2D.Double(box.getMinX(), y, box.getMaxX(), y), false);
    }
    minor.forEach(
        at -> rule.append(new Line2D.Double(plot.left(at), y, plot.left(at), y + TICK / 2), false));
    for (Stop stop : stops) {
      if (!stop.below.isEmpty() || axis.categories().isEmpty()) {
        rule.append(
            new Line2D.Double(stop.x, axis.isParallel() ? box.getMinY() : y, stop.x, y + TICK),
            false);
      }
      Label.drawCentred(surface, stop.above, stop.x, box.getMinY() - Label.LEADING - 2);
      if (turned) {
        for (int i = 0; i < stop.below.size(); i++) {
          Label line = stop.below.get(i);
          Label.drawTurned(
              surface,
              List.of(line),
              stop.x + (i - stop.below.size() / 2.0) * Label.LEADING,
              y + drop + 1 + line.width() / 2);
        }
      } else {
        Label.drawCentred(surface, stop.below, stop.x, y + drop);
      }
    }
    surface.stroke(rule, Surface.INK, RULE);
    Label.drawCentred(surface, title, box.getCenterX(), y + labelDepth() + 2);
  }

  private Line2D upright(Stop stop) {
    return new Line2D.Double(stop.x, plot.box().getMinY(), stop.x, plot.box().getMaxY());
  }
}
