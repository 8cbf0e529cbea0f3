package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Panel.Legend;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Measures and draws one panel, in whatever box the figure gives it. */
final class PanelPainter {
  /** The height in points below which a plot is hard to read. */
  private static final double LOWEST = 38;

  private static final double LEGEND_GAP = 7;

  private final Panel panel;
  private final Bay bay;
  private final Scale xScale;
  private final Scale yScale;
  private final @Nullable Shading shading;
  private final @Nullable ParallelAxes parallel;
  private final List<LegendBox.Entry> entries;
  private final boolean barBelow;
  private Legend legend;

  /** The entries are those of the legend that this panel is to show. */
  PanelPainter(Panel given, List<LegendBox.Entry> entries, Bay bay) {
    this.bay = bay;
    boolean listed = given.legend() == Legend.DIRECT && !DirectLabels.haveRoom(given, bay);
    this.entries = listed ? LegendBox.entries(given.withLegend(Legend.ABOVE)) : entries;
    Shading colors = given.hasColorBar() ? new Shading(given, bay) : null;
    shading = colors;
    parallel =
        given.x().isParallel()
            ? new ParallelAxes(
                given.x(),
                bay,
                bay.width()
                    - 20
                    - (colors == null ? 0 : colors.barWidth(new Rectangle2D.Double(0, 0, 1, 120))))
            : null;
    // On a narrow page a colour bar beside the plot would leave it too little width.
    barBelow = bay.width() < (parallel != null && parallel.isLying() ? 300 : 190);
    Panel shaded =
        colors == null
            ? given
            : given.withSeries(given.series().stream().map(colors::shaded).toList());
    panel = parallel == null ? shaded : parallel.placed(shaded);
    xScale = Scale.of(panel.x(), panel.xValues());
    yScale = Scale.of(panel.y(), panel.yValues());
    boolean full = panel.field() != null || parallel != null;
    legend = listed || (full && panel.legend() == Legend.AUTO) ? Legend.ABOVE : panel.legend();
  }

  /** The panel in a box. */
  Fitted in(Rectangle2D box) {
    Plot plot = new Plot(box, xScale, yScale);
    return new Fitted(
        panel.equalAspect() ? plot.squared(isFree(panel.x()), isFree(panel.y())) : plot, plot);
  }

  private boolean isFree(Axis axis) {
    return panel.field() == null
        && axis.fixed() == null
        && Double.isNaN(axis.min())
        && Double.isNaN(axis.max());
  }

  /** Whether a word of the title or the x label is too long for the panel's share of the figure. */
  boolean breaksAWord() {
    return Math.max(bay.text().widestWord(panel.title()), bay.text().widestWord(panel.x().label()))
        > bay.widestLabel();
  }

  /** The panel's parts, laid out around one plot. */
  final class Fitted {
    private final Plot plot;
    private final Plot offered;
    private final Rectangle2D box;
    private final NoteLabels notes;
    private final DirectLabels names;

    /** The room next to the plot that is taken before the rulers' labels. */
    private final Margins inner;

    private final LevelRuler level;
    private final UprightRuler upright;
    private final Paragraph title;

    private Fitted(Plot plot, Plot offered) {
      this.plot = plot;
      this.offered = offered;
      box = plot.box();
      notes =
          new NoteLabels(
              panel.notes(),
              plot,
              bay.text().small(),
              () -> Tracer.traces(panel, plot, bay.budget()));
      names =
          new DirectLabels(
              legend == Legend.DIRECT
                  ? panel.series().stream().filter(LegendBox::isNamed).toList()
                  : List.of(),
              plot,
              bay);
      inner =
          notes
              .margins()
              .atLeast(new Margins(0, names.width(), 0, 0))
              .atLeast(parallel == null ? Margins.NONE : parallel.margins(plot));
      level = new LevelRuler(panel.x(), plot, bay, inner.bottom());
      upright = new UprightRuler(panel.y(), plot.yScale(), box, bay);
      title = bay.across(panel.title(), box);
    }

    Margins margins() {
      // A tick label at the very top of an upright axis reaches above the plot.
      double top =
          Math.max(
              0.78 * bay.text().size(), headroom() + legendHeight(Legend.ABOVE) + title.height());
      double overhang =
          (Math.max(title.width(), legendAt(Legend.ABOVE).width() + legendAt(Legend.BELOW).width())
                  - box.getWidth())
              / 2;
      double legendWidth = legendAt(Legend.RIGHT).width();
      return new Margins(
              upright.width(inner.left()),
              Math.max(2, rightOfBar() + (legendWidth > 0 ? LEGEND_GAP + legendWidth : 0)),
              top,
              Math.max(4, underBar() + legendHeight(Legend.BELOW)))
          .atLeast(level.margins())
          .atLeast(barMargins())
          .atLeast(new Margins(overhang, overhang, 0, 0));
    }

    /** How much taller the box would have to be for everything to be read with ease. */
    double lackingHeight() {
      double wanted =
          DoubleStream.of(
                  LOWEST,
                  level.wantedHeight(),
                  notes.wantedHeight(),
                  panel.field() == null ? 0 : Math.min(90, 0.7 * offered.box().getWidth()),
                  upright.wantedHeight(),
                  names.wantedHeight(),
                  legendAt(Legend.RIGHT).height(),
                  Math.min(90, 1.5 * (legendHeight(Legend.ABOVE) + legendHeight(Legend.BELOW))),
                  shading == null || barBelow ? 0 : shading.wantedHeight(box),
                  parallel == null ? 0 : parallel.wantedHeight(),
                  panel.equalAspect()
                      ? Math.min(offered.squareHeight(), Math.min(offered.box().getWidth(), 240))
                      : 0)
              .filter(Double::isFinite)
              .max()
              .orElse(0);
      return wanted - offered.box().getHeight();
    }

    /** Moves the legend above the plot if there is no place for it inside; true if it did. */
    boolean evictLegend() {
      boolean evicted =
          isLegendInside() && legendInside(Tracer.traces(panel, plot, bay.budget())).isEmpty();
      legend = evicted ? Legend.ABOVE : legend;
      return evicted;
    }

    /** The margin is the room on the left, which the panels of a column have in common. */
    void draw(Surface surface, double leftMargin) {
      if (panel.field() == null) {
        level.drawGrid(surface);
        upright.drawGrid(surface);
      }
      List<Trace> traces = Tracer.traces(panel, plot, bay.budget());
      drawData(surface, traces);
      if (parallel != null) {
        parallel.draw(surface, plot);
      }
      level.draw(surface);
      upright.drawLeft(surface, Math.max(leftMargin, upright.width(inner.left())));
      if (shading != null && barBelow) {
        shading.drawBarBelow(surface, box, level.margins().bottom());
      } else if (shading != null) {
        shading.drawBar(surface, box, inner.right());
      }
      notes.draw(surface);
      names.draw(surface);
      drawLegend(surface, traces);
      double top = box.getY() - headroom() - legendHeight(Legend.ABOVE) - title.height();
      boolean flushLeft = bay.text().typography().letters() && title.width() <= box.getWidth();
      title.draw(
          surface,
          flushLeft ? box.getX() : box.getCenterX(),
          top,
          flushLeft ? 0 : 0.5,
          Surface.INK);
    }

    private void drawData(Surface surface, List<Trace> traces) {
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
        shading.drawField(surface, field, plot);
      }
      XChartPainter.paint(surface, traces);
      surface.unclip();
      if (field != null) {
        surface.stroke(box, Surface.INK, UprightRuler.RULE);
      }
    }

    private void drawLegend(Surface surface, List<Trace> traces) {
      if (isLegendInside()) {
        legendInside(traces).ifPresent(placed -> placed.draw(surface));
      } else if (!entries.isEmpty()) {
        LegendBox outside = legendAt(legend);
        double centred = box.getCenterX() - outside.width() / 2;
        switch (legend) {
          case RIGHT ->
              outside.draw(
                  surface,
                  box.getMaxX() + rightOfBar() + LEGEND_GAP,
                  box.getCenterY() - outside.height() / 2);
          case BELOW -> outside.draw(surface, centred, box.getMaxY() + underBar() + 1);
          default -> outside.draw(surface, centred, box.getY() - headroom() - outside.height());
        }
      }
    }

    private boolean isLegendInside() {
      return !entries.isEmpty()
          && legend != Legend.ABOVE
          && legend != Legend.BELOW
          && legend != Legend.RIGHT;
    }

    private Optional<LegendBox.Placed> legendInside(List<Trace> traces) {
      return LegendBox.inside(
          entries, bay.text(), box, legend, Stream.concat(traces.stream(), notes.taken()).toList());
    }

    /** The legend if it is on that side of the plot, and otherwise an empty one. */
    private LegendBox legendAt(Legend side) {
      List<LegendBox.Entry> there = legend == side ? entries : List.of();
      return side == Legend.RIGHT
          ? LegendBox.down(there, bay.text(), 0.35 * bay.width())
          : LegendBox.across(there, bay.text(), box.getWidth());
    }

    private double legendHeight(Legend side) {
      double height = legendAt(side).height();
      return height > 0 ? height + 1 : 0;
    }

    private double headroom() {
      return 4 + inner.top();
    }

    private double rightOfBar() {
      return inner.right() + (shading == null || barBelow ? 0 : shading.barWidth(box));
    }

    private double underBar() {
      return level.margins().bottom() + barMargins().bottom();
    }

    private Margins barMargins() {
      return shading != null && barBelow ? shading.marginsBelow(box) : Margins.NONE;
    }
  }
}
