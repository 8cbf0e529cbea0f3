package dev.evobook.chart.internal.paint;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Numbers;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The axes of parallel coordinates, each with its name and its values. They stand side by side if
 * those have room, and otherwise lie one under the other, so that no value is ever left out. Where
 * even that would leave the lines little width, each axis is a band that holds its own text.
 */
final class ParallelAxes {
  private static final double GAP = 3;

  /** Between its ends an axis names no more choices than this. */
  private static final int MAX_CHOICES = 8;

  /** The share of the distance between two axes that a band takes. */
  private static final double BAND = 0.38;

  private record Strut(String name, Axis axis, Scale scale, Paragraph low, Paragraph high) {}

  private final List<Strut> struts = new ArrayList<>();
  private final Bay bay;
  private final boolean lying;
  private final boolean banded;

  /** The room is the width in points that the axes will have if they stand. */
  ParallelAxes(Axis across, Bay bay, double room) {
    this.bay = bay;
    for (Axis.Category category : across.categories()) {
      Axis own = Objects.requireNonNull(category.own());
      String name =
          own.spacing() == Axis.Spacing.LOG ? category.name() + " (log)" : category.name();
      Scale scale = Scale.of(own, DoubleStream.of(own.min(), own.max()));
      struts.add(new Strut(name, own, scale, end(own, own.min()), end(own, own.max())));
    }
    double slot = room / (struts.size() - 0.3) - GAP;
    lying =
        struts.stream()
            .anyMatch(
                s ->
                    bay.text().widestWord(s.name) > slot
                        || Math.max(s.low.width(), s.high.width()) > slot);
    banded =
        lying && struts.size() > 1 && sideWidth() + most(s -> s.high.width()) > 0.42 * bay.width();
  }

  /** The name of a choice, or a number rounded to about a hundredth of the axis's range. */
  private Paragraph end(Axis axis, double value) {
    if (!axis.categories().isEmpty()) {
      return bay.text()
          .small()
          .wrap(axis.categories().get((int) value).name(), 0.15 * bay.width(), 0.3 * bay.width());
    }
    BigDecimal exact = BigDecimal.valueOf(value);
    BigDecimal range = BigDecimal.valueOf(axis.max()).subtract(BigDecimal.valueOf(axis.min()));
    int decimals =
        2
            - Numbers.exponent(
                range.signum() == 0 || axis.spacing() == Axis.Spacing.LOG ? exact : range);
    // A bound such as 5.12 is short already, and rounding it would show another number.
    double rounded =
        exact.stripTrailingZeros().precision() <= 4
            ? value
            : exact.setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
    return Paragraph.of(bay.text().small().line(Ticks.minus(Numbers.brief(rounded, 17))));
  }

  /** The panel with its values as shares of their axes, and with no rulers of its own. */
  Panel placed(Panel panel) {
    Axis places = panel.x().with(Axis.Trait.HIDDEN);
    Axis shares = panel.y().with(Axis.Trait.HIDDEN);
    return panel
        .withSeries(panel.series().stream().map(this::placed).toList())
        .withX(lying ? shares.labelled(places.label()) : places)
        .withY(lying ? places.labelled(shares.label()).with(Axis.Trait.DOWNWARD) : shares);
  }

  private Series placed(Series series) {
    double[] shares = series.y().clone();
    for (int i = 0; i < Math.min(shares.length, struts.size()); i++) {
      Strut strut = struts.get(i);
      shares[i] =
          strut.axis.min() < strut.axis.max() ? strut.scale.share(shares[i]) : 0.5 + 0 * shares[i];
    }
    if (banded) {
      // Each stretch of a line runs from the foot of one band to the top of the next.
      int count = 3 * (shares.length - 1);
      return series.at(
          IntStream.range(0, count)
              .mapToDouble(k -> k % 3 == 2 ? Double.NaN : shares[k / 3 + k % 3])
              .toArray(),
          IntStream.range(0, count)
              .mapToDouble(k -> Math.floorDiv(k, 3) + (k % 3 == 0 ? BAND / 2 : 1 - BAND / 2))
              .toArray());
    }
    return lying ? series.at(shares, series.x()) : series.at(series.x(), shares);
  }

  boolean isLying() {
    return lying;
  }

  double wantedHeight() {
    if (banded) {
      double text =
          most(s -> inBand(s, bay.width() - 16).height() + (hasMiddle(s) ? s.low.height() : 0));
      return (Math.max(text, most(s -> Math.max(s.low.height(), s.high.height()))) + 3)
          / BAND
          * (struts.size() - 0.3);
    }
    return lying
        ? Math.min(
            Math.max((rowHeight() + 3) * struts.size(), Math.min(20 * struts.size(), 160)), 560)
        : 0;
  }

  private double sideWidth() {
    return most(s -> besideName(s).width()) + most(s -> s.low.width()) + 3 * GAP;
  }

  private static boolean hasMiddle(Strut strut) {
    return strut.axis.categories().size() > 2;
  }

  private Paragraph inBand(Strut strut, double width) {
    double ends = hasMiddle(strut) ? 0 : strut.low.width() + strut.high.width() + 4 * GAP;
    return bay.text().wrap(strut.name, width - ends, width);
  }

  private double rowHeight() {
    return most(s -> Math.max(besideName(s).height(), Math.max(s.low.height(), s.high.height())));
  }

  private double most(ToDoubleFunction<Strut> measure) {
    return struts.stream().mapToDouble(measure).max().orElse(0);
  }

  private Paragraph besideName(Strut strut) {
    return bay.text().wrap(strut.name, 0.22 * bay.width(), 0.5 * bay.width());
  }

  private Paragraph underName(Strut strut, Plot plot) {
    return bay.text().wrap(strut.name, plot.x(1) - plot.x(0) - GAP, bay.width());
  }

  Margins margins(Plot plot) {
    if (banded) {
      return Margins.NONE;
    }
    if (lying) {
      return new Margins(
          sideWidth(), most(s -> s.high.width()) + GAP, rowHeight() / 2, rowHeight() / 2);
    }
    return new Margins(
        overhang(struts.get(0), plot),
        overhang(struts.get(struts.size() - 1), plot),
        most(s -> s.high.height()) + GAP,
        most(s -> s.low.height()) + most(s -> underName(s, plot).height()) + GAP);
  }

  private double overhang(Strut strut, Plot plot) {
    double widest =
        Math.max(underName(strut, plot).width(), Math.max(strut.low.width(), strut.high.width()));
    return Math.max(0, widest / 2 - (plot.x(0) - plot.box().getMinX()));
  }

  void draw(Surface surface, Plot plot) {
    Rectangle2D box = plot.box();
    double lowWidth = most(s -> s.low.width());
    double lowHeight = most(s -> s.low.height());
    // Only a height that the user fixed can be too small to label every axis.
    int every =
        lying && !banded
            ? (int) Math.max(1, Math.ceil(0.85 * rowHeight() / (plot.y(1) - plot.y(0))))
            : 1;
    for (int i = 0; i < struts.size(); i += every) {
      Strut strut = struts.get(i);
      if (banded) {
        drawBand(surface, plot, i);
        continue;
      }
      if (lying) {
        double y = plot.y(i);
        surface.stroke(
            new Line2D.Double(box.getMinX(), y, box.getMaxX(), y), Surface.INK, UprightRuler.RULE);
        besideName(strut).drawBeside(surface, box.getMinX() - lowWidth - 3 * GAP, y, 1);
        strut.low.drawBeside(surface, box.getMinX() - GAP, y, 1);
        strut.high.drawBeside(surface, box.getMaxX() + GAP, y, 0);
      } else {
        double x = plot.x(i);
        surface.stroke(
            new Line2D.Double(x, box.getMinY(), x, box.getMaxY()), Surface.INK, UprightRuler.RULE);
        strut.high.drawCentred(surface, x, box.getMinY() - strut.high.height() - GAP + 1);
        strut.low.drawCentred(surface, x, box.getMaxY() + GAP);
        underName(strut, plot).drawCentred(surface, x, box.getMaxY() + GAP + lowHeight);
      }
      drawChoices(surface, plot, i, plot.y(i));
    }
  }

  private void drawBand(Surface surface, Plot plot, int index) {
    Strut strut = struts.get(index);
    Rectangle2D box = plot.box();
    double top = plot.y(index - BAND / 2);
    surface.stroke(
        new Rectangle2D.Double(box.getX(), top, box.getWidth(), plot.y(index + BAND / 2) - top),
        Surface.INK,
        UprightRuler.RULE);
    Paragraph name = inBand(strut, box.getWidth());
    double values = plot.y(index) + (hasMiddle(strut) ? name.height() / 2 : 0);
    strut.low.drawBeside(surface, box.getMinX() + GAP / 2, values, 0);
    strut.high.drawBeside(surface, box.getMaxX() - GAP / 2, values, 1);
    name.drawCentred(
        surface,
        box.getCenterX() + (hasMiddle(strut) ? 0 : (strut.low.width() - strut.high.width()) / 2),
        plot.y(index) - (name.height() + (hasMiddle(strut) ? strut.low.height() : 0)) / 2);
    drawChoices(surface, plot, index, values);
  }

  /** If the axis lies, its choices stand at that height. */
  private void drawChoices(Surface surface, Plot plot, int index, double level) {
    Strut strut = struts.get(index);
    int count = strut.axis.categories().size();
    double apart = (lying ? plot.box().getWidth() : plot.box().getHeight()) / (count - 1);
    for (int choice = 1; choice < count - 1 && count <= MAX_CHOICES; choice++) {
      Paragraph name = end(strut.axis, choice);
      double share = strut.scale.share(choice);
      // In a band the names of the ends reach inwards.
      double ends = banded ? Math.max(strut.low.width(), strut.high.width()) + GAP : 0;
      if ((lying ? Math.max(name.width(), ends + name.width() / 2) : name.height()) + 1 < apart) {
        NoteLabels.backed(name, plot.x(lying ? share : index), lying ? level : plot.y(share))
            .draw(surface);
      }
    }
  }
}
