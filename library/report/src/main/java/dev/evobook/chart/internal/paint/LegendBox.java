package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** A legend, laid out in columns. */
final class LegendBox {
  private static final double SAMPLE = 19;
  private static final double SPACE = 4;
  private static final double GUTTER = 10;
  private static final double INSET = 6;
  private static final int MAX_ROWS = 6;
  private static final Color FRAME = new Color(0xc8c8c8);

  /** Places in a plot, as shares of the room to spare across and down, in order of preference. */
  private static final double[][] PLACES = {
    {1, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 0.5}, {0, 0.5}, {0.5, 0}, {0.5, 1}
  };

  /** What stands for a series, apart from its line and marker. */
  enum Swatch {
    NONE,
    BAND,
    SOLID,
    ERROR_BAR
  }

  /** One series in a legend. */
  record Entry(String name, Style style, Swatch swatch) {}

  private record Item(Entry entry, Paragraph name, double left, double top) {}

  private final List<Item> items = new ArrayList<>();
  private final double leading;
  private final double indent;
  private final double width;
  private double height;

  private LegendBox(List<Entry> entries, Lettering text, int columns, double room) {
    leading = text.forLegend().leading() * 9 / 8;
    indent = SPACE + (entries.stream().anyMatch(e -> e.style.stroke() != null) ? SAMPLE : 7);
    List<Paragraph> names =
        entries.stream().map(e -> text.forLegend().wrap(e.name, room - indent, 220)).toList();
    double[] lefts = new double[columns + 1];
    for (int column = 0; column < columns; column++) {
      double widest = 0;
      for (int i = column; i < names.size(); i += columns) {
        widest = Math.max(widest, names.get(i).width());
      }
      lefts[column + 1] = lefts[column] + indent + widest + GUTTER;
    }
    double top = 0;
    for (int i = 0; i < entries.size(); i++) {
      top = i % columns == 0 ? height : top;
      items.add(new Item(entries.get(i), names.get(i), lefts[i % columns], top));
      height = Math.max(height, top + Math.max(leading, names.get(i).height() + 1));
    }
    width = entries.isEmpty() ? 0 : lefts[columns] - GUTTER;
  }

  /** The series that a panel's legend names: none if an axis label already names the only one. */
  static List<Entry> entries(Panel panel) {
    List<Entry> entries =
        panel.series().stream()
            .filter(LegendBox::isNamed)
            .map(s -> new Entry(s.label(), s.style(), swatch(s)))
            .distinct()
            .collect(Collectors.toCollection(ArrayList::new));
    if (panel.field() != null && panel.field().excluded().length > 0) {
      entries.add(new Entry("infeasible", Style.fill(Theme.BARRED), Swatch.BAND));
    }
    boolean redundant =
        entries.size() == 1
            && panel.legend() == Panel.Legend.AUTO
            && (entries.get(0).name.equals(panel.y().label())
                || entries.get(0).name.equals(panel.x().label()));
    return redundant || panel.legend() == Panel.Legend.NONE || panel.legend() == Panel.Legend.DIRECT
        ? List.of()
        : entries;
  }

  static boolean isNamed(Series series) {
    return series.listed() && !series.label().isBlank();
  }

  private static Swatch swatch(Series series) {
    return series.form().isSolid()
        ? Swatch.SOLID
        : series.errorBars() ? Swatch.ERROR_BAR : series.hasBand() ? Swatch.BAND : Swatch.NONE;
  }

  static LegendBox down(List<Entry> entries, Lettering text, double room) {
    return new LegendBox(entries, text, 1, room);
  }

  /** A legend in the fewest rows that the width allows; a very long one says what it leaves out. */
  static LegendBox across(List<Entry> entries, Lettering text, double room) {
    for (int rows = 1; rows <= 2 * MAX_ROWS; rows++) {
      int columns = Math.max(1, (entries.size() + rows - 1) / rows);
      LegendBox legend = new LegendBox(entries, text, columns, room);
      if ((legend.width <= room || columns == 1) && (rows <= MAX_ROWS || columns <= 2)) {
        return legend;
      }
    }
    for (int columns = (entries.size() - 1) / MAX_ROWS; ; columns--) {
      List<Entry> shown = new ArrayList<>(entries.subList(0, columns * MAX_ROWS - 1));
      shown.add(
          new Entry(
              "and " + (entries.size() - shown.size()) + " more",
              Style.fill(Color.WHITE),
              Swatch.NONE));
      LegendBox legend = new LegendBox(shown, text, columns, room);
      if (legend.width <= room || columns == 1) {
        return legend;
      }
    }
  }

  /** A legend and its top left corner. */
  record Placed(LegendBox legend, double left, double top) {
    void draw(Surface surface) {
      // The frame keeps the legend's markers from being read as data.
      Rectangle2D frame =
          new Rectangle2D.Double(left - 3, top - 1.5, legend.width + 6, legend.height + 3);
      surface.fill(frame, Color.WHITE);
      surface.stroke(frame, FRAME, Theme.solid(0.5f));
      legend.draw(surface, left, top);
    }
  }

  /** The place inside the box that was asked for, or else one where it touches no trace. */
  static Optional<Placed> inside(
      List<Entry> entries,
      Lettering text,
      Rectangle2D box,
      Panel.Legend asked,
      List<Trace> traces) {
    double room = box.getWidth() - 2 * INSET;
    for (LegendBox legend : List.of(down(entries, text, room), across(entries, text, room))) {
      double spareWidth = room - legend.width;
      double spareHeight = box.getHeight() - 2 * INSET - legend.height;
      for (double[] place : spareWidth < 0 || spareHeight < 0 ? new double[0][] : places(asked)) {
        double left = box.getX() + INSET + place[0] * spareWidth;
        double top = box.getY() + INSET + place[1] * spareHeight;
        Rectangle2D clear =
            new Rectangle2D.Double(left - 6, top - 5, legend.width + 12, legend.height + 10);
        if (asked != Panel.Legend.AUTO
            || traces.stream().noneMatch(trace -> trace.touches(clear))) {
          return Optional.of(new Placed(legend, left, top));
        }
      }
    }
    return Optional.empty();
  }

  private static double[][] places(Panel.Legend asked) {
    return switch (asked) {
      case TOP_LEFT -> new double[][] {{0, 0}};
      case TOP -> new double[][] {{0.5, 0}};
      case TOP_RIGHT -> new double[][] {{1, 0}};
      case BOTTOM_LEFT -> new double[][] {{0, 1}};
      case BOTTOM -> new double[][] {{0.5, 1}};
      case BOTTOM_RIGHT -> new double[][] {{1, 1}};
      default -> PLACES;
    };
  }

  double width() {
    return width;
  }

  double height() {
    return height;
  }

  void draw(Surface surface, double left, double top) {
    List<Trace> samples = new ArrayList<>();
    for (Item item : items) {
      double from = left + item.left;
      double to = from + indent - SPACE;
      double middle = (from + to) / 2;
      double y = top + item.top + leading / 2;
      Style style = item.entry.style;
      List<Point2D> patch = Trace.rectangle(from, y - 3.5, to, y + 3.5);
      samples.addAll(
          switch (item.entry.swatch) {
            case NONE -> List.of();
            case BAND ->
                List.of(Trace.area(patch, Theme.translucent(style.color(), Tracer.BAND_OPACITY)));
            case SOLID -> List.of(Trace.area(patch, style.color()));
            case ERROR_BAR -> Trace.errorBar(middle, y - 3.8, middle, y + 3.8, 2, style.color());
          });
      if (style.stroke() != null) {
        samples.add(
            new Trace(
                Trace.points(from, y, to, y), Style.line(style.color(), style.stroke()), false));
      }
      Style marker =
          new Style(
              style.color(), null, style.marker(), Math.min(7, Math.max(3, style.markerSize())));
      samples.add(new Trace(Trace.points(middle, y), marker, false));
      item.name.drawBeside(
          surface,
          from + indent,
          item.name.lines().size() == 1 ? y : top + item.top + 0.5 + item.name.height() / 2,
          0);
    }
    XChartPainter.paint(surface, samples);
  }
}
