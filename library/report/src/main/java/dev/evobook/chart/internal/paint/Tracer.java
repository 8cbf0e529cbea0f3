package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns series into traces on the page, thinned so that the file stays small. */
final class Tracer {
  static final double BAND_OPACITY = 0.2;

  private final Plot plot;
  private final int budget;
  private final List<Trace> areas = new ArrayList<>();
  private final List<Trace> marks = new ArrayList<>();

  /** The budget is about how many points one series may keep. */
  private Tracer(Plot plot, int budget) {
    this.plot = plot;
    this.budget = budget;
  }

  /** Areas come first, so that none veils a line. */
  static List<Trace> traces(Panel panel, Plot plot, int budget) {
    Tracer tracer = new Tracer(plot, budget);
    BarTracer bars = new BarTracer(panel.series(), plot, tracer.areas, tracer.marks);
    panel.notes().stream()
        .filter(note -> note.isLine() && plot.shows(note))
        .forEach(tracer::addRule);
    for (Series series : panel.series()) {
      if (series.form().isSolid()) {
        bars.add(series);
      } else {
        tracer.add(series);
      }
    }
    return Stream.concat(tracer.areas.stream(), tracer.marks.stream()).toList();
  }

  private void addRule(Note note) {
    Rectangle2D box = plot.box();
    double x = plot.x(note.x());
    double y = plot.y(note.y());
    marks.add(
        new Trace(
            Double.isNaN(x)
                ? Trace.points(box.getMinX(), y, box.getMaxX(), y)
                : Trace.points(x, box.getMinY(), x, box.getMaxY()),
            note.style(),
            false));
  }

  private void add(Series series) {
    if (series.form() == Series.Form.BOX) {
      addBox(series);
      return;
    }
    Style style = series.style();
    boolean steps = series.form() == Series.Form.STEPS;
    double[] x = plot.x(series.x());
    double[] y = plot.y(series.y());
    if (series.errorBars()) {
      for (int i = 0; i < x.length; i++) {
        marks.addAll(
            Trace.errorBar(
                x[i],
                plot.y(series.low()[i]),
                x[i],
                plot.y(series.high()[i]),
                x.length > 60 ? 0 : 2,
                style.color()));
      }
    } else if (series.hasBand()) {
      addBand(x, plot.y(series.low()), plot.y(series.high()), steps, style.color());
    }
    if (style.stroke() != null) {
      for (List<Point2D> piece : thinned(x, y, steps)) {
        // A point with no neighbour would not show as a line.
        boolean alone = piece.stream().allMatch(p -> p.distance(piece.get(0)) < 0.5);
        marks.add(
            alone
                ? new Trace(
                    piece.subList(0, 1), Style.dots(style.color(), style.markerSize()), false)
                : new Trace(piece, Style.line(style.color(), style.stroke()), false));
      }
    }
    if (style.marker() != null) {
      Style markers = new Style(style.color(), null, style.marker(), style.markerSize());
      marks.add(
          new Trace(Thinning.scatter(x, y, Math.max(budget / 3, 300), plot.box()), markers, false));
    }
  }

  private List<List<Point2D>> thinned(double[] x, double[] y, boolean steps) {
    double strip =
        x.length <= budget / 4 ? 1e-6 : Math.max(0.6, 4 * plot.box().getWidth() / budget);
    if (!steps || x.length == 0) {
      return Thinning.line(x, y, strip, plot.box());
    }
    int corners = 2 * x.length - 1;
    return Thinning.line(
        IntStream.range(0, corners).mapToDouble(i -> x[(i + 1) / 2]).toArray(),
        IntStream.range(0, corners).mapToDouble(i -> y[i / 2]).toArray(),
        strip,
        plot.box());
  }

  private void addBand(double[] x, double[] low, double[] high, boolean steps, Color color) {
    for (int i = 0; i < x.length; i++) {
      if (Double.isNaN(low[i] + high[i])) {
        low[i] = Double.NaN;
        high[i] = Double.NaN;
      }
    }
    List<List<Point2D>> lower = thinned(x, low, steps);
    List<List<Point2D>> upper = thinned(x, high, steps);
    for (int i = 0; i < lower.size(); i++) {
      List<Point2D> outline = new ArrayList<>(lower.get(i));
      Collections.reverse(outline);
      outline.addAll(upper.get(i));
      areas.add(Trace.area(outline, Theme.translucent(color, BAND_OPACITY)));
    }
  }

  /** Tukey's box, with every value of the sample as a dot over it. */
  private void addBox(Series series) {
    double[] sample = Arrays.stream(series.y()).filter(Double::isFinite).toArray();
    if (sample.length == 0) {
      return;
    }
    BoxStatistics box = BoxStatistics.of(sample);
    double x = plot.x(series.x()[0]);
    double half = Math.min(20, 0.3 * (plot.x(1) - plot.x(0)));
    double top = plot.y(box.upperQuartile());
    double bottom = plot.y(box.lowerQuartile());
    Color color = series.style().color();
    Style thin = Style.line(color, Theme.solid(0.8f));
    List<Point2D> outline = Trace.rectangle(x - half, top, x + half, bottom);
    areas.add(Trace.area(outline, Theme.translucent(color, BAND_OPACITY)));
    marks.add(new Trace(outline, thin, false));
    for (double[] whisker :
        new double[][] {{top, plot.y(box.upperWhisker())}, {bottom, plot.y(box.lowerWhisker())}}) {
      marks.add(new Trace(Trace.points(x, whisker[0], x, whisker[1]), thin, false));
      marks.add(
          new Trace(Trace.points(x - half / 2, whisker[1], x + half / 2, whisker[1]), thin, false));
    }
    // Multiples of the golden ratio spread the dots evenly, with no random numbers.
    double[] spread =
        IntStream.range(0, sample.length)
            .mapToDouble(i -> x + 1.2 * half * ((i * 0.618034 + 0.5) % 1 - 0.5))
            .toArray();
    marks.add(
        new Trace(
            Thinning.scatter(spread, plot.y(sample), 300, plot.box()),
            Style.dots(color, 2.2),
            false));
    double median = plot.y(box.median());
    marks.add(
        new Trace(
            Trace.points(x - half, median, x + half, median),
            Style.line(Surface.INK, Theme.solid(1.3f)),
            false));
  }
}
