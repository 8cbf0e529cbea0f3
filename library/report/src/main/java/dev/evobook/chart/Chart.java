package dev.evobook.chart;

import dev.evobook.chart.internal.Output;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.FigureData;
import dev.evobook.chart.internal.figure.FigureEdits;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.UserSeries;
import dev.evobook.chart.internal.figure.XCharts;
import dev.evobook.chart.internal.paint.FigureLayout;
import dev.evobook.chart.internal.surface.Bitmaps;
import dev.evobook.chart.internal.surface.Drawing;
import dev.evobook.chart.internal.surface.EpsSurface;
import dev.evobook.chart.internal.surface.Java2dSurface;
import dev.evobook.chart.internal.surface.PdfSurface;
import dev.evobook.chart.internal.surface.SvgSurface;
import dev.evobook.chart.internal.view.Reading;
import dev.evobook.chart.internal.xchart.XChartEdits;
import dev.evobook.chart.internal.xchart.XChartFigures;
import dev.evobook.internal.support.Console;
import java.awt.Graphics2D;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/**
 * A figure: one immutable description that is shown in a notebook and saved for a paper alike.
 * {@link Charts} makes them. Each {@code with} method returns a changed copy; in a chart of several
 * panels it changes them all, unless it is used through {@link #withPanel}.
 *
 * <pre>{@code
 * Charts.line("square", new double[] {0, 1, 2}, new double[] {0, 1, 4})
 *     .withXLabel("x").save("square.pdf");
 * }</pre>
 */
public final class Chart {

  private static final double PRINT_DPI = 300;

  /** Where a legend goes. */
  public enum Legend {
    /** Where it covers no data: in a free corner, or else above the plot. */
    AUTO,
    /** Outside the plot, above it. */
    ABOVE,
    /** Outside the plot, under the x axis. */
    BELOW,
    /** Outside the plot, on its right. */
    RIGHT,
    TOP_LEFT,
    TOP,
    TOP_RIGHT,
    BOTTOM_LEFT,
    BOTTOM,
    BOTTOM_RIGHT,
    /** No box: each name stands at the right end of its line. */
    DIRECT
  }

  /** What draws the course of a search again when the x axis or the optimum is changed. */
  private record Course(Function<Reading, Figure> source, Reading reading) {}

  private final Figure figure;
  private final @Nullable Course course;

  private Chart(Figure figure, @Nullable Course course) {
    this.figure = figure;
    this.course = course;
  }

  static Chart of(Figure figure) {
    return new Chart(figure, null);
  }

  static Chart of(Function<Reading, Figure> source, Reading reading) {
    return new Chart(source.apply(reading), new Course(source, reading));
  }

  Figure figure() {
    return figure;
  }

  /** Plots the course of a search against steps, evaluations or time. */
  public Chart withXAxis(XAxis axis) {
    String against =
        switch (axis) {
          case STEPS -> Reading.STEPS;
          case EVALUATIONS -> Reading.EVALUATIONS;
          case SECONDS -> Reading.SECONDS;
        };
    return reread("withXAxis", reading -> new Reading(against, reading.optimum()));
  }

  /**
   * Plots fitness as its distance from a known optimum.
   *
   * @throws IllegalArgumentException unless it is finite
   */
  public Chart withOptimum(double optimum) {
    FigureEdits.finite(optimum, "The optimum");
    return reread("withOptimum", reading -> new Reading(reading.against(), optimum));
  }

  /** Sets the title above the whole chart. */
  public Chart withTitle(String title) {
    Objects.requireNonNull(title, "title");
    return edit(
        f -> f.cells().size() == 1 ? f.map(p -> p.titled("")).titled(title) : f.titled(title));
  }

  /** Sets the label of the x axis. */
  public Chart withXLabel(String label) {
    return editPanels(p -> p.withX(p.x().labelled(label)));
  }

  /** Sets the label of the y axis. */
  public Chart withYLabel(String label) {
    return editPanels(p -> p.withY(p.y().labelled(label)));
  }

  /** Sets the label of the colour bar. */
  public Chart withColorLabel(String label) {
    return editPanels(p -> p.withColor(p.color().labelled(label)));
  }

  /** Sets the ends of the x axis. An infinite end follows the data. */
  public Chart withXRange(double min, double max) {
    return editPanels(p -> p.withX(FigureEdits.limited(p.x(), min, max)));
  }

  /** Sets the ends of the y axis. An infinite end follows the data. */
  public Chart withYRange(double min, double max) {
    return editPanels(p -> p.withY(FigureEdits.limited(p.y(), min, max)));
  }

  /** Sets the ends of the colour bar, to compare heat maps. An infinite end follows the data. */
  public Chart withColorRange(double min, double max) {
    return editPanels(p -> p.withColor(FigureEdits.limited(p.color(), min, max)));
  }

  /** Makes the x axis logarithmic or linear. A logarithmic axis shows zero and negatives too. */
  public Chart withLogX(boolean log) {
    return editPanels(p -> FigureEdits.spaced(p, log, true));
  }

  /** Makes the y axis logarithmic or linear. A logarithmic axis shows zero and negatives too. */
  public Chart withLogY(boolean log) {
    return editPanels(p -> FigureEdits.spaced(p, log, false));
  }

  /**
   * Has the axes of parallel coordinates span the variables' bounds, as at first, or only the
   * lines.
   *
   * @throws IllegalStateException if the chart has no parallel coordinates
   */
  public Chart withFullBounds(boolean spanned) {
    return edit(f -> FigureEdits.spanningBounds(f, spanned));
  }

  /** Shows or hides the legend. */
  public Chart withLegend(boolean shown) {
    return editPanels(p -> p.withLegend(shown ? Panel.Legend.AUTO : Panel.Legend.NONE));
  }

  /** Shows the legend in a place of your choice. */
  public Chart withLegendAt(Legend place) {
    return editPanels(p -> p.withLegend(Panel.Legend.valueOf(place.name())));
  }

  /** Shows or hides the lines that run across the plot from the ticks. */
  public Chart withGrid(boolean shown) {
    return editPanels(p -> p.withGrid(shown));
  }

  /** Gives a unit of x the same length on the page as a unit of y, so that a circle is round. */
  public Chart withEqualAspect(boolean equal) {
    return editPanels(p -> p.withEqualAspect(equal));
  }

  /**
   * Sets the size of axis labels and ticks, which is 9 points at first. Other text follows it.
   *
   * @throws IllegalArgumentException unless it is from 4 to 72 points
   */
  public Chart withFontSize(double points) {
    if (!(points >= 4 && points <= 72)) {
      throw new IllegalArgumentException("A font size is from 4 to 72 points, not " + points + ".");
    }
    return edit(f -> f.set(f.typography().sized(points)));
  }

  /** Sets all text in Liberation Serif, which has the widths of Times, or in Liberation Sans. */
  public Chart withSerif(boolean serif) {
    return edit(f -> f.set(f.typography().inSerif(serif)));
  }

  /**
   * Reads what stands between dollar signs as a formula in the manner of TeX, with italic letters,
   * subscripts, superscripts and Greek: {@code "$f(x_1) - f^*$"}. Without this, no text is markup.
   */
  public Chart withMathText(boolean read) {
    return edit(f -> f.set(f.typography().withMath(read)));
  }

  /** Marks the panels (a), (b) and so on, in reading order. */
  public Chart withPanelLetters(boolean shown) {
    return edit(f -> f.set(f.typography().lettered(shown)));
  }

  /** Renames a series, and the axis that is named after it. */
  public Chart withSeriesName(String oldName, String newName) {
    return edit(f -> FigureEdits.renamed(f, oldName, newName));
  }

  /** Adds a line through the given points. */
  public Chart withLine(String name, double[] x, double[] y) {
    Series line = UserSeries.of(name, x, y);
    return editPanels(p -> UserSeries.added(p, line, Style::line));
  }

  /** Adds a line through two columns of a table, under the name of the second. */
  public Chart withLine(NumericColumn<?> x, NumericColumn<?> y) {
    return withLine(y.name(), TableCharts.numbers(x), TableCharts.numbers(y));
  }

  /** Adds the given points as markers. */
  public Chart withPoints(String name, double[] x, double[] y) {
    Series points = UserSeries.of(name, x, y);
    return editPanels(
        p -> UserSeries.added(p, points, index -> Style.points(index, points.x().length)));
  }

  /** Adds two columns of a table as markers, under the name of the second. */
  public Chart withPoints(NumericColumn<?> x, NumericColumn<?> y) {
    return withPoints(y.name(), TableCharts.numbers(x), TableCharts.numbers(y));
  }

  /**
   * Adds a bar for each category, beside those that the chart has.
   *
   * @throws IllegalStateException if the x axis has numbers
   */
  public Chart withBars(String name, List<String> categories, double[] values) {
    List<String> names = List.copyOf(categories);
    double[] heights = values.clone();
    return editPanels(p -> UserSeries.withBars(p, name, names, heights));
  }

  /** Adds the counts of the values, in the bins of the chart's first histogram if it has one. */
  public Chart withHistogram(String name, double[] values) {
    double[] sample = values.clone();
    return editPanels(p -> UserSeries.withHistogram(p, name, sample, 0));
  }

  /** Gives a series error bars that reach so far above and below each of its points. */
  public Chart withErrorBars(String series, double[] errors) {
    double[] reach = errors.clone();
    return edit(f -> FigureEdits.changed(f, series, s -> UserSeries.withErrors(s, reach)));
  }

  /** Gives each point of a series an error bar from a low value to a high one. */
  public Chart withErrorBars(String series, double[] low, double[] high) {
    return withSpread(series, low.clone(), high.clone(), true);
  }

  /** Shades a band around a series, from a low value to a high one at each of its points. */
  public Chart withBand(String series, double[] low, double[] high) {
    return withSpread(series, low.clone(), high.clone(), false);
  }

  /** Adds a dashed line across the plot at a value of y. Its label may be empty. */
  public Chart withHorizontalLine(double y, String label) {
    return with(Note.horizontal(FigureEdits.finite(y, "A line's y"), label));
  }

  /** Adds a dashed line up the plot at a value of x. Its label may be empty. */
  public Chart withVerticalLine(double x, String label) {
    return with(Note.vertical(FigureEdits.finite(x, "A line's x"), label));
  }

  /** Adds text near a point, where it covers no data, with a line to the point. */
  public Chart withAnnotation(double x, double y, String text) {
    return with(
        Note.text(
            FigureEdits.finite(x, "An annotation's x"),
            FigureEdits.finite(y, "An annotation's y"),
            text));
  }

  /**
   * Puts another chart under this one, on this one's x axis, as for the residuals of a fit.
   *
   * @param share its height as a share of this one's, such as 0.3
   * @throws IllegalArgumentException if either chart has several panels
   */
  public Chart withPanelBelow(Chart below, double share) {
    return edit(f -> FigureEdits.over(f, below.figure, share));
  }

  /** Sets the size on the page. */
  public Chart withSize(ChartSize size) {
    return edit(size::applyTo);
  }

  /**
   * Edits each panel as an XChart object. Series, error bars, titles, axes, the legend's place, the
   * grid, fonts and annotations are taken back. A notice names each setting that cannot be shown.
   */
  public Chart withXChart(Consumer<XYChart> edit) {
    // The edit is made again whenever the x axis or the optimum is changed.
    AtomicBoolean told = new AtomicBoolean();
    return edit(
        f -> {
          XChartFigures.Result result = XChartEdits.applied(f, edit);
          return told.getAndSet(true) ? result.figure() : told(result);
        });
  }

  /** The figure, after a notice of what it leaves out. */
  static Figure told(XChartFigures.Result result) {
    if (!result.unshown().isEmpty()) {
      Console.notice(
          "This figure does not show these XChart settings: "
              + String.join("; ", result.unshown())
              + ".");
    }
    return result.figure();
  }

  /** Changes one panel, counted from 0 in reading order. */
  public Chart withPanel(int index, UnaryOperator<Chart> change) {
    return edit(
        f -> FigureEdits.replaced(f, index, change.apply(of(FigureEdits.alone(f, index))).figure));
  }

  /** One panel, counted from 0 in reading order, as a chart of its own. */
  public Chart panel(int index) {
    return of(FigureEdits.alone(figure, index));
  }

  /** The number of panels. */
  public int panelCount() {
    return figure.cells().size();
  }

  /** The width in millimetres. */
  public double widthMm() {
    return figure.width();
  }

  /** The height in millimetres. */
  public double heightMm() {
    return figure.paper().exact()
        ? figure.height()
        : Math.rint(drawing().height() / FigureLayout.POINTS_PER_MM);
  }

  /**
   * Every point, unthinned, with columns {@code panel}, {@code series}, {@code x} and {@code y};
   * {@code low} and {@code high} if there is a band, and {@code value} if there is a colour bar.
   */
  public Table data() {
    return FigureData.table(figure);
  }

  /**
   * A new XChart object with the series of this chart's only panel, as for a Swing window.
   *
   * @throws IllegalStateException if the chart has several panels
   */
  public XYChart toXChart() {
    if (panelCount() > 1) {
      throw new IllegalStateException(
          "An XChart object holds one panel, and this chart has "
              + panelCount()
              + ". Use panel(index).toXChart().");
    }
    double pixelsPerMm = 96 / 25.4;
    Panel panel = Figure.combine(List.of(figure), 1).panels().get(0);
    return XCharts.of(panel, (int) (widthMm() * pixelsPerMm), (int) (heightMm() * pixelsPerMm));
  }

  /**
   * Saves as PDF, SVG, EPS or PNG (300 dpi), by the extension, and makes missing folders.
   *
   * @throws IllegalArgumentException if the name has no known extension
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(String file) {
    return save(Path.of(file));
  }

  /**
   * Saves as PDF, SVG, EPS or PNG (300 dpi), by the extension, and makes missing folders.
   *
   * @throws IllegalArgumentException if the name has no known extension
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(Path file) {
    return save(file, PRINT_DPI);
  }

  /**
   * Saves with the resolution that a PNG file is to have.
   *
   * @throws IllegalArgumentException if the name has no known extension
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(String file, double dpi) {
    return save(Path.of(file), dpi);
  }

  /**
   * Saves with the resolution that a PNG file is to have.
   *
   * @throws IllegalArgumentException if the name has no known extension
   * @throws java.io.UncheckedIOException if the file cannot be written
   */
  public Path save(Path file, double dpi) {
    byte[] bytes =
        switch (Output.extension(file)) {
          case "pdf" -> PdfSurface.write(drawing());
          case "svg" -> toSvg().getBytes(StandardCharsets.UTF_8);
          case "eps" -> EpsSurface.write(drawing());
          case "png" -> toPng(dpi);
          default ->
              throw new IllegalArgumentException(
                  "Cannot tell a chart's format from the name "
                      + file
                      + ". End it in .pdf, .svg, .eps or .png.");
        };
    return Output.write(file, bytes);
  }

  /** The text of an SVG file. */
  public String toSvg() {
    return SvgSurface.write(drawing());
  }

  /** The bytes of a PNG file with so many dots to the inch. */
  public byte[] toPng(double dpi) {
    return Bitmaps.png(drawing(), dpi);
  }

  /** Paints from the origin, with one unit to a point (1/72 inch) and text as outlines. */
  public void paint(Graphics2D graphics) {
    Java2dSurface.paint(drawing(), graphics);
  }

  /** The axes, and the range and last value of each series, as plain text. */
  @Override
  public String toString() {
    return FigureData.Summary.of(figure);
  }

  Drawing drawing() {
    return FigureLayout.of(figure);
  }

  private Chart withSpread(String series, double[] low, double[] high, boolean errorBars) {
    return edit(
        f -> FigureEdits.changed(f, series, s -> UserSeries.spread(s, low, high, errorBars)));
  }

  private Chart with(Note note) {
    Objects.requireNonNull(note.text(), "text");
    return editPanels(p -> p.with(note));
  }

  Chart editPanels(UnaryOperator<Panel> change) {
    return edit(f -> f.map(change));
  }

  private Chart edit(UnaryOperator<Figure> change) {
    return new Chart(
        change.apply(figure),
        course == null ? null : new Course(course.source.andThen(change), course.reading));
  }

  private Chart reread(String method, UnaryOperator<Reading> change) {
    if (course == null) {
      throw new IllegalStateException(
          method
              + " is for charts of the course of a search, such as Charts.convergence."
              + " Call it before taking panels out or putting charts in a grid.");
    }
    return of(course.source, change.apply(course.reading));
  }
}
