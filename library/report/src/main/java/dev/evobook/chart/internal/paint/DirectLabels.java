package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The names of lines at their right ends, moved apart where they would collide. */
final class DirectLabels {
  private static final double LEADER = 10;

  /** How far the names may reach above and below the plot. */
  private static final double OVERHANG = 3;

  private record End(Paragraph name, Style style, double x, double y) {}

  private final List<End> ends = new ArrayList<>();
  private final Rectangle2D box;
  private final double sample;

  DirectLabels(List<Series> named, Plot plot, Bay bay) {
    box = plot.box();
    for (Series series : named) {
      Paragraph name =
          bay.text().small().wrap(series.label(), 0.26 * bay.width(), 0.5 * bay.width());
      IntStream.range(0, series.x().length)
          .filter(
              i ->
                  Ticks.isOnAxis(plot.xScale().share(series.x()[i]))
                      && Ticks.isOnAxis(plot.yScale().share(series.y()[i])))
          .max()
          .ifPresent(
              i ->
                  ends.add(
                      new End(name, series.style(), plot.x(series.x()[i]), plot.y(series.y()[i]))));
    }
    ends.sort(Comparator.comparingDouble(End::y));
    // Lines that meet at their ends are told apart by their looks, which a colour may not settle.
    sample = ends.stream().map(end -> end.style.color()).distinct().count() < ends.size() ? 11 : 0;
  }

  /** False if the names would take the place of the plot. */
  static boolean haveRoom(Panel panel, Bay bay) {
    return panel.series().stream()
        .filter(LegendBox::isNamed)
        .allMatch(s -> bay.text().small().widestWord(s.label()) < 0.3 * bay.width());
  }

  double width() {
    return ends.stream().mapToDouble(end -> LEADER + sample + end.name.width()).max().orElse(0);
  }

  double wantedHeight() {
    return Math.min(heightOf(ends) - 2 * OVERHANG + 1, 300);
  }

  private static double heightOf(List<End> some) {
    return some.stream().mapToDouble(end -> end.name.height()).sum();
  }

  void draw(Surface surface) {
    List<End> shown = new ArrayList<>(ends);
    // Where not all fit, the lines that stand out keep their names.
    while (!shown.isEmpty() && heightOf(shown) > box.getHeight() + 2 * OVERHANG) {
      shown.remove(shown.size() / 2);
    }
    double[] tops = tops(shown);
    for (int i = 0; i < shown.size(); i++) {
      End end = shown.get(i);
      double right = box.getMaxX();
      double y = tops[i] + end.name.height() / 2;
      Color color = Theme.translucent(end.style.color(), 1);
      surface.stroke(
          Trace.path(
              Trace.points(
                  end.x + 1,
                  end.y,
                  right + 1.5,
                  end.y,
                  right + LEADER - 3,
                  y,
                  right + LEADER - 1.5,
                  y)),
          color,
          Theme.solid(0.45f));
      BasicStroke stroke = end.style.stroke();
      if (sample > 0 && stroke != null) {
        double from = right + LEADER - 1.5;
        surface.stroke(new Line2D.Double(from, y, from + sample, y), color, stroke);
      }
      end.name.draw(surface, right + LEADER + sample, tops[i], 0, color.darker());
    }
  }

  /** Names that touch move as one block, to the mean of where they want to be. */
  private double[] tops(List<End> shown) {
    double[] above = new double[shown.size()];
    double[] shifts = new double[shown.size()];
    for (int i = 0; i < shifts.length; i++) {
      above[i] = heightOf(shown.subList(0, i));
      shifts[i] = shown.get(i).y - shown.get(i).name.height() / 2 - above[i];
      double sum = shifts[i];
      int first = i;
      while (first > 0 && shifts[first - 1] > sum / (i - first + 1)) {
        sum += shifts[--first];
      }
      Arrays.fill(shifts, first, i + 1, sum / (i - first + 1));
    }
    double lowest = box.getMaxY() + OVERHANG - heightOf(shown);
    Arrays.setAll(
        shifts, i -> above[i] + Math.max(box.getMinY() - OVERHANG, Math.min(lowest, shifts[i])));
    return shifts;
  }
}
