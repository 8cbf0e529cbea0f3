package dev.evobook.chart;

import dev.evobook.chart.internal.Output;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.FigureData;
import dev.evobook.chart.internal.figure.FigureEdits;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.XCharts;
import dev.evobook.chart.internal.paint.FigurePainter;
import dev.evobook.chart.internal.surface.Bitmaps;
import dev.evobook.chart.internal.surface.Drawing;
import dev.evobook.chart.internal.surface.EpsSurface;
import dev.evobook.chart.internal.surface.Java2dSurface;
import dev.evobook.chart.internal.surface.PdfSurface;
import dev.evobook.chart.internal.surface.SvgSurface;
import dev.evobook.chart.internal.view.Reading;
import java.awt.Graphics2D;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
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
  private static final double POINTS_PER_MM = 72 / 25.4;
  private static final double PRINT_DPI = 300;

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
    if (!Double.isFinite(optimum)) {
      throw new IllegalArgumentException(
          "The optimum must be a finite number, not " + optimum + ".");
    }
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

  /** Shows or hides the legend. */
  public Chart withLegend(boolean shown) {
    return editPanels(p -> p.withLegend(shown ? Panel.Legend.AUTO : Panel.Legend.NONE));
  }

  /** Renames a series, and the axis that is named after it. */
  public Chart withSeriesName(String oldName, String newName) {
    return edit(f -> FigureEdits.renamed(f, oldName, newName));
  }

  /** Adds a line through the given points. */
  public Chart withLine(String name, double[] x, double[] y) {
    Series line = FigureEdits.series(name, x, y);
    return editPanels(p -> FigureEdits.added(p, line, Style::line));
  }

  /** Adds the given points as markers. */
  public Chart withPoints(String name, double[] x, double[] y) {
    Series points = FigureEdits.series(name, x, y);
    return editPanels(
        p -> FigureEdits.added(p, points, index -> Style.points(index, points.x().length)));
  }

  /** Sets the size on the page. */
  public Chart withSize(ChartSize size) {
    return edit(size::applyTo);
  }

  /**
   * Edits each panel as an XChart object. Its series (data, colour, line, marker, label), titles,
   * ranges, logarithmic axes and whether the legend shows are taken back; fonts, annotations and
   * the rest of its styler are not.
   */
  public Chart withXChart(Consumer<XYChart> edit) {
    return editPanels(p -> XCharts.edited(p, edit));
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
    return figure.height();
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
    return FigurePainter.layOut(figure, widthMm() * POINTS_PER_MM, heightMm() * POINTS_PER_MM);
  }

  private Chart editPanels(UnaryOperator<Panel> change) {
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
