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
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Measures and draws one panel. */
final class PanelPainter {
  /** Room for a tick label at the very top or bottom of an upright axis. */
  private static final double OVERHANG = 7;

  private final Panel panel;
  private final Scale xScale;
  private final Scale yScale;
  private final @Nullable Shading shading;
  private final List<Series> series;
  private final List<LegendBox.Entry> entries;
  private final int budget;
  private boolean legendAbove;

  /** The budget is about how many points each series may keep. */
  PanelPainter(Panel panel, boolean ownLegend, int budget) {
    this.panel = panel;
    this.budget = budget;
    shading = panel.hasColorBar() ? new Shading(panel) : null;
    series = panel.series().stream().map(s -> asDrawn(s, panel.x(), shading)).toList();
    xScale = Scale.of(panel.x(), panel.xValues());
    yScale = Scale.of(panel.y(), panel.withSeries(series).yValues());
    entries = ownLegend ? LegendBox.entries(panel) : List.of();
    legendAbove =
        !entries.isEmpty()
            && (panel.legend() == Panel.Legend.ABOVE
                || panel.field() != null
                || panel.x().isParallel());
  }

  /** The series in its colour from the bar, and on parallel axes as shares of each. */
  private static Series asDrawn(Series series, Axis x, @Nullable Shading shading) {
    Style style = series.style();
    if (shading != null && Double.isFinite(series.shade())) {
      Color color =
          Theme.translucent(shading.color(series.shade()), style.color().getAlpha() / 255.0);
      style = new Style(color, style.stroke(), style.marker(), style.markerSize());
    }
    double[] y = x.isParallel() ? series.y().clone() : series.y();
    for (int i = 0; x.isParallel() && i < Math.min(y.length, x.categories().size()); i++) {
      Axis.Category ends = x.categories().get(i);
      y[i] =
          ends.low() < ends.high()
              ? new Scale(false, 0, 0, ends.low(), ends.high()).share(y[i])
              : 0.5 + 0 * y[i];
    }
    return series.styled(style).at(series.x(), y);
  }

  Margins margins(Rectangle2D box) {
    LevelRuler level = new LevelRuler(panel.x(), plot(box));
    double left = level.replacesY() ? 0 : new UprightRuler(panel.y(), yScale, box).width();
    double top = headroom(level) + legendHeight(box) + title(box).size() * Label.LEADING;
    return new Margins(
            left, shading == null ? 2 : shading.barWidth(box), Math.max(top, OVERHANG), 4)
        .atLeast(level.margins());
  }

  /**
   * Moves the legend above the plot if it would cover data there; true if that changed anything.
   */
  boolean evictLegend(Rectangle2D box) {
    if (legendAbove
        || entries.isEmpty()
        || LegendBox.inside(entries, box, traces(box)).isPresent()) {
      return false;
    }
    legendAbove = true;
    return true;
  }

  void draw(Surface surface, Rectangle2D box, double leftMargin) {
    LevelRuler level = new LevelRuler(panel.x(), plot(box));
    UprightRuler upright = new UprightRuler(panel.y(), yScale, box);
    if (panel.field() == null && !panel.x().isParallel()) {
      level.drawGrid(surface);
      upright.drawGrid(surface);
    }
    List<Trace> traces = traces(box);
    drawData(surface, box, traces);
    level.draw(surface);
    if (!level.replacesY()) {
      upright.drawLeft(surface, Math.max(leftMargin, upright.width()));
    }
    if (shading != null) {
      shading.drawBar(surface, box);
    }
    double top = box.getY() - headroom(level) - legendHeight(box);
    if (legendAbove) {
      LegendBox legend = LegendBox.across(entries, box.getWidth());
      legend.draw(surface, box.getCenterX() - legend.width() / 2, top + 1);
    } else if (!entries.isEmpty()) {
      LegendBox.inside(entries, box, traces).ifPresent(placed -> placed.draw(surface));
    }
    Label.drawCentred(
        surface, title(box), box.getCenterX(), top - title(box).size() * Label.LEADING);
  }

  private void drawData(Surface surface, Rectangle2D box, List<Trace> traces) {
    // Where no limit cuts the data, a marker or a line on the very edge is drawn whole.
    boolean cut =
        DoubleStream.of(panel.x().min(), panel.x().max(), panel.y().min(), panel.y().max())
            .anyMatch(Double::isFinite);
    double bleed = cut ? 0 : 3;
    surface.clip(
        new Rectangle2D.Double(
            box.getX() - bleed,
            box.getY() - bleed,
            box.getWidth() + 2 * bleed,
            box.getHeight() + 2 * bleed));
    Field field = panel.field();
    if (field != null && shading != null) {
      shading.drawField(surface, field, plot(box));
    }
    XChartPainter.paint(surface, traces);
    surface.unclip();
    if (field != null) {
      surface.stroke(box, Surface.INK, UprightRuler.RULE);
    }
  }

  private List<Trace> traces(Rectangle2D box) {
    Tracer tracer = new Tracer(plot(box), budget);
    series.forEach(tracer::add);
    return tracer.traces();
  }

  private Plot plot(Rectangle2D box) {
    return new Plot(box, xScale, yScale);
  }

  private static double headroom(LevelRuler level) {
    return 4 + level.margins().top();
  }

  private double legendHeight(Rectangle2D box) {
    return legendAbove ? LegendBox.across(entries, box.getWidth()).height() + 1 : 0;
  }

  private List<Label> title(Rectangle2D box) {
    return Label.wrap(panel.title(), Label.NORMAL, box.getWidth());
  }
}
