package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.awt.geom.Path2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Values as colours: a panel's field, its shaded series and its colour bar. */
final class Shading {
  static final double BAR_GAP = 7;
  static final double BAR_WIDTH = 8;

  private static final int CONTOUR_LEVELS = 14;
  private static final int COLORS = 128;
  private static final Color CLEAR = new Color(0, true);

  private final Panel panel;
  private final Scale scale;
  private final boolean smooth;
  private final Bay bay;

  Shading(Panel panel, Bay bay) {
    this.bay = bay;
    this.panel = panel;
    scale = Scale.ofColors(panel.color(), panel.colorValues());
    smooth = panel.field() != null && panel.field().smooth();
  }

  /** The series in its colour from the bar, if it takes one. */
  Series shaded(Series series) {
    Style style = series.style();
    return Double.isFinite(series.shade())
        ? series.styled(
            style.colored(
                Theme.translucent(color(series.shade()), style.color().getAlpha() / 255.0)))
        : series;
  }

  private Color color(double value) {
    return Double.isFinite(value) ? level((int) (scale.share(value) * levels())) : CLEAR;
  }

  private int levels() {
    return smooth ? CONTOUR_LEVELS : COLORS;
  }

  /** The best values are the brightest, in every chart. */
  private Color level(int level) {
    double share = level / (levels() - 1.0);
    double goodness = panel.color().is(Axis.Trait.REVERSED) ? 1 - share : share;
    Field field = panel.field();
    if (field != null && !field.ramp().isEmpty()) {
      return Theme.ramp(field.ramp(), share);
    }
    return smooth ? Theme.pale(1 - goodness) : Theme.vivid(goodness);
  }

  void drawField(Surface surface, Field field, Plot plot) {
    if (smooth) {
      drawContours(surface, field, plot);
      return;
    }
    double[][] values = field.values();
    Color[][] rows = new Color[values[0].length][values.length];
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        rows[rows.length - 1 - j][i] = color(values[i][j]);
      }
    }
    Rectangle2D box = new Rectangle2D.Double();
    box.setFrameFromDiagonal(
        plot.x(field.left()), plot.y(field.top()), plot.x(field.right()), plot.y(field.bottom()));
    surface.cells(box, rows);
  }

  /** Each level covers the one below, so there are no seams between them. */
  private void drawContours(Surface surface, Field field, Plot plot) {
    double[][] shares =
        Arrays.stream(field.values())
            .map(row -> Arrays.stream(row).map(scale::share).toArray())
            .toArray(double[][]::new);
    for (int level = 0; level < CONTOUR_LEVELS; level++) {
      fillAbove(
          surface,
          field,
          plot,
          shares,
          level == 0 ? -Double.MAX_VALUE : level / (double) CONTOUR_LEVELS,
          level(level));
    }
    if (field.excluded().length > 0) {
      Path2D barred =
          fillAbove(
              surface,
              field,
              plot,
              field.excluded(),
              0,
              Theme.translucent(Theme.BARRED, Tracer.BAND_OPACITY));
      surface.stroke(barred, Theme.BARRED, Theme.solid(0.7f));
    }
  }

  private static Path2D fillAbove(
      Surface surface, Field field, Plot plot, double[][] mesh, double level, Color color) {
    Path2D region = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (List<Point2D> loop : Contours.around(mesh, level)) {
      List<Point2D> onPage =
          loop.stream()
              .<Point2D>map(
                  p -> new Point2D.Double(plot.x(field.x(p.getX())), plot.y(field.y(p.getY()))))
              .toList();
      region.append(Trace.path(Thinning.straightened(onPage)), false);
      region.closePath();
    }
    if (region.getCurrentPoint() != null) {
      surface.fill(region, color);
    }
    return region;
  }

  /** The room that the bar takes beside a plot. */
  double barWidth(Rectangle2D plot) {
    return BAR_GAP + BAR_WIDTH + ruler(plot).width(0);
  }

  double wantedHeight(Rectangle2D plot) {
    return ruler(plot).wantedHeight();
  }

  private UprightRuler ruler(Rectangle2D bar) {
    return new UprightRuler(panel.color(), scale, bar, bay);
  }

  /** The room that the bar takes if it lies under a plot. */
  Margins marginsBelow(Rectangle2D plot) {
    Margins ruler = levelRuler(plot).margins();
    return new Margins(ruler.left(), ruler.right(), 0, BAR_GAP + BAR_WIDTH + ruler.bottom());
  }

  private LevelRuler levelRuler(Rectangle2D bar) {
    return new LevelRuler(panel.color(), new Plot(bar, scale, scale), bay, 0);
  }

  /** The inset is room under the plot that something else has taken. */
  void drawBarBelow(Surface surface, Rectangle2D plot, double inset) {
    Rectangle2D bar =
        new Rectangle2D.Double(
            plot.getX(), plot.getMaxY() + inset + BAR_GAP, plot.getWidth(), BAR_WIDTH);
    surface.cells(
        bar,
        new Color[][] {IntStream.range(0, levels()).mapToObj(this::level).toArray(Color[]::new)});
    surface.stroke(bar, Surface.INK, UprightRuler.RULE);
    levelRuler(bar).draw(surface);
  }

  /** The inset is room on the plot's right that something else has taken. */
  void drawBar(Surface surface, Rectangle2D plot, double inset) {
    Rectangle2D bar =
        new Rectangle2D.Double(
            plot.getMaxX() + inset + BAR_GAP, plot.getY(), BAR_WIDTH, plot.getHeight());
    surface.cells(
        bar,
        IntStream.range(0, levels())
            .mapToObj(i -> new Color[] {level(levels() - 1 - i)})
            .toArray(Color[][]::new));
    surface.stroke(bar, Surface.INK, UprightRuler.RULE);
    ruler(bar).drawRight(surface);
  }
}
