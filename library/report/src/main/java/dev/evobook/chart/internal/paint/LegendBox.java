package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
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
  private static final int MAX_ROWS = 6;
  private static final Color FRAME = new Color(0xc8c8c8);

  /** One series in a legend. */
  record Entry(String name, Style style, boolean band) {}

  private record Item(Entry entry, List<Label> lines, double left, double top) {}

  private final List<Item> items = new ArrayList<>();
  private double width;
  private double height;

  private LegendBox(List<Entry> entries, int columns, double room) {
    List<List<Label>> labels =
        entries.stream().map(e -> Label.wrap(e.name, Label.SMALL, room - indent(entries))).toList();
    double[] lefts = new double[columns + 1];
    for (int column = 0; column < columns; column++) {
      double widest = 0;
      for (int i = column; i < labels.size(); i += columns) {
        widest = Math.max(widest, Label.widest(labels.get(i)));
      }
      lefts[column + 1] = lefts[column] + indent(entries) + widest + GUTTER;
    }
    double top = 0;
    for (int i = 0; i < entries.size(); i++) {
      top = i % columns == 0 ? height : top;
      items.add(new Item(entries.get(i), labels.get(i), lefts[i % columns], top));
      height = Math.max(height, top + Math.max(1, labels.get(i).size()) * Label.LEADING);
    }
    width = lefts[columns] - GUTTER;
  }

  /** The series that a panel's legend names: none if its y label already names the only one. */
  static List<Entry> entries(Panel panel) {
    List<Entry> entries =
        panel.series().stream()
            .filter(s -> s.listed() && !s.name().isBlank())
            .map(s -> new Entry(s.name(), s.style(), s.hasBand()))
            .collect(Collectors.toCollection(ArrayList::new));
    if (panel.field() != null && panel.field().excluded().length > 0) {
      entries.add(new Entry("infeasible", new Style(Theme.BARRED, null, null, 0), true));
    }
    boolean redundant = entries.size() == 1 && entries.get(0).name.equals(panel.y().label());
    return redundant || panel.legend() == Panel.Legend.NONE ? List.of() : entries;
  }

  /** A legend in the fewest rows that the width allows; a very long one says what it leaves out. */
  static LegendBox across(List<Entry> entries, double room) {
    for (int rows = 1; rows <= MAX_ROWS; rows++) {
      int columns = Math.max(1, (entries.size() + rows - 1) / rows);
      LegendBox legend = new LegendBox(entries, columns, room);
      if (legend.width <= room || columns == 1) {
        return legend;
      }
    }
    for (int columns = (entries.size() - 1) / MAX_ROWS; ; columns--) {
      List<Entry> shown = new ArrayList<>(entries.subList(0, columns * MAX_ROWS - 1));
      shown.add(
          new Entry(
              "and " + (entries.size() - shown.size()) + " more",
              new Style(Color.WHITE, null, null, 0),
              false));
      LegendBox legend = new LegendBox(shown, columns, room);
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

  /** A place inside the box where the legend touches no trace, if there is one. */
  static Optional<Placed> inside(List<Entry> entries, Rectangle2D box, List<Trace> traces) {
    double inset = 6;
    double room = box.getWidth() - 2 * inset;
    double[][] corners = {{1, 0}, {0, 1}, {1, 1}, {0, 0}, {1, 0.5}, {0, 0.5}, {0.5, 0}, {0.5, 1}};
    for (LegendBox legend : List.of(new LegendBox(entries, 1, room), across(entries, room))) {
      double spareWidth = room - legend.width;
      double spareHeight = box.getHeight() - 2 * inset - legend.height;
      for (double[] corner : spareWidth < 0 || spareHeight < 0 ? new double[0][] : corners) {
        double left = box.getX() + inset + corner[0] * spareWidth;
        double top = box.getY() + inset + corner[1] * spareHeight;
        Rectangle2D clear =
            new Rectangle2D.Double(left - 6, top - 5, legend.width + 12, legend.height + 10);
        if (traces.stream().noneMatch(trace -> trace.touches(clear))) {
          return Optional.of(new Placed(legend, left, top));
        }
      }
    }
    return Optional.empty();
  }

  private static double indent(List<Entry> entries) {
    return SPACE + (entries.stream().anyMatch(e -> e.style.stroke() != null) ? SAMPLE : 6);
  }

  double width() {
    return width;
  }

  double height() {
    return height;
  }

  void draw(Surface surface, double left, double top) {
    double indent = indent(items.stream().map(Item::entry).toList());
    List<Trace> samples = new ArrayList<>();
    for (Item item : items) {
      double from = left + item.left;
      double to = from + indent - SPACE;
      double y = top + item.top + Label.LEADING / 2;
      Style style = item.entry.style;
      if (item.entry.band) {
        samples.add(
            Trace.area(
                Trace.rectangle(from, y - 3.5, to, y + 3.5),
                Theme.translucent(style.color(), Tracer.BAND_OPACITY)));
      }
      if (style.stroke() != null) {
        samples.add(
            new Trace(
                Trace.points(from, y, to, y), Style.line(style.color(), style.stroke()), false));
      }
      Style marker =
          new Style(style.color(), null, style.marker(), Math.max(3, style.markerSize()));
      samples.add(new Trace(Trace.points((from + to) / 2, y), marker, false));
      for (int i = 0; i < item.lines.size(); i++) {
        item.lines.get(i).drawBeside(surface, from + indent, y + i * Label.LEADING);
      }
    }
    XChartPainter.paint(surface, samples);
  }
}
