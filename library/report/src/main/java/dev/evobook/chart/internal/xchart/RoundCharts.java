package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.DialChart;
import org.knowm.xchart.DialSeries;
import org.knowm.xchart.PieChart;
import org.knowm.xchart.PieSeries;
import org.knowm.xchart.PieSeries.PieSeriesRenderStyle;
import org.knowm.xchart.RadarChart;
import org.knowm.xchart.RadarSeries;
import org.knowm.xchart.style.DialStyler;
import org.knowm.xchart.style.PieStyler;
import org.knowm.xchart.style.RadarStyler;

/** XChart's pies, dials and radars, as polygons around the origin on axes that do not show. */
final class RoundCharts {
  /** A thinner slice has no room for a label, so its legend says it. */
  private static final double THINNEST_LABELLED = 0.05;

  private static final double LABEL_RADIUS = 1.05;

  private final StylerChanges changes;
  private final SeriesLooks looks;
  private final List<Series> parts = new ArrayList<>();
  private final List<Note> notes = new ArrayList<>();

  RoundCharts(StylerChanges changes, SeriesLooks looks) {
    this.changes = changes;
    this.looks = looks;
  }

  Panel pie(PieChart chart) {
    PieStyler styler = chart.getStyler();
    changes.take(
        "chartPieSeriesRenderStyle",
        "startAngleInDegrees",
        "donutThickness",
        "clockwiseDirectionType");
    changes.take(
        "isLabelsVisible", "labelType", "customSeriesLabelFunction", "isForceAllLabelsVisible");
    List<PieSeries> all = List.copyOf(chart.getSeriesCollection());
    double total = all.stream().mapToDouble(RoundCharts::size).sum();
    double way =
        styler.getClockwiseDirectionType() == PieStyler.ClockwiseDirectionType.CLOCKWISE ? -1 : 1;
    double angle = 90 + styler.getStartAngleInDegrees();
    for (PieSeries series : all.stream().filter(PieSeries::isEnabled).toList()) {
      double share = total > 0 ? size(series) / total : 0;
      var render =
          Objects.requireNonNullElse(
              series.getChartPieSeriesRenderStyle(), styler.getDefaultSeriesRenderStyle());
      double hole = render == PieSeriesRenderStyle.Donut ? 1 - styler.getDonutThickness() : 0;
      Series slice =
          looks.named(
              sector(
                  series.getName(),
                  angle,
                  angle + way * 360 * share,
                  hole,
                  looks.fill(series, all.indexOf(series))),
              series);
      String label = styler.isLabelsVisible() ? label(series, share, styler) : "";
      if (share >= THINNEST_LABELLED || styler.isForceAllLabelsVisible()) {
        labelAt(angle + way * 180 * share, label);
      } else if (!label.isEmpty() && !styler.isLegendVisible()) {
        changes.cannotShow("the labels of slices under 5%, which need the legend");
      } else if (!label.isEmpty()) {
        slice =
            slice.labelled(
                label.contains(slice.label()) ? label : slice.label() + " (" + label + ")");
      }
      parts.add(slice);
      angle += way * 360 * share;
    }
    if (changes.take("isSumVisible", "sumFormat") && styler.isSumVisible()) {
      String format = StylerAxes.text(styler.getSumFormat());
      String sum =
          format.isEmpty()
              ? StylerAxes.numbers(styler, null, changes).apply(total)
              : String.format(Locale.ROOT, format, total);
      notes.add(Note.text(0, 0, sum).on(Note.Side.CENTER));
    }
    return panel(styler.isCircular());
  }

  private static double size(PieSeries series) {
    return !series.isEnabled() || series.getValue() == null ? 0 : series.getValue().doubleValue();
  }

  private String label(PieSeries series, double share, PieStyler styler) {
    if (styler.getCustomSeriesLabelFunction() != null) {
      return StylerAxes.text(styler.getCustomSeriesLabelFunction().apply(series));
    }
    DoubleFunction<String> format = StylerAxes.numbers(styler, null, changes);
    String value = format.apply(size(series));
    String percent =
        format.apply(
                styler.getDecimalPattern() == null ? Math.rint(1000 * share) / 10 : 100 * share)
            + "%";
    return switch (styler.getLabelType()) {
      case Value -> value;
      case Percentage -> percent;
      case Name -> series.getLabel();
      case NameAndPercentage -> series.getLabel() + " (" + percent + ")";
      case NameAndValue -> series.getLabel() + " (" + value + ")";
    };
  }

  Panel dial(DialChart chart) {
    DialStyler styler = chart.getStyler();
    changes.take(
        "arcAngle", "donutThickness", "arrowColor", "arrowLengthPercentage", "axisTitleVisible");
    changes.take("axisTickValues", "axisTickLabels", "axisTickLabelsVisible", "isLabelsVisible");
    DoubleUnaryOperator angle = share -> 90 + styler.getArcAngle() * (0.5 - share);
    double hole = 1 - styler.getDonutThickness();
    double[][] zones = {
      {styler.getLowerFrom(), styler.getLowerTo()},
      {styler.getMiddleFrom(), styler.getMiddleTo()},
      {styler.getUpperFrom(), styler.getUpperTo()}
    };
    Color[] colors = {styler.getLowerColor(), styler.getMiddleColor(), styler.getUpperColor()};
    for (int i = 0; i < zones.length; i++) {
      String zone = List.of("lower", "middle", "upper").get(i);
      changes.take(zone + "From", zone + "To", zone + "Color");
      if (zones[i][0] >= 0 && zones[i][0] < zones[i][1]) {
        parts.add(
            sector(
                    zone,
                    angle.applyAsDouble(zones[i][0]),
                    angle.applyAsDouble(zones[i][1]),
                    hole,
                    colors[i])
                .unlisted());
      }
    }
    double[] ticks = styler.getAxisTickValues();
    for (int i = 0;
        styler.isAxisTickLabelsVisible()
            && i < Math.min(ticks.length, styler.getAxisTickLabels().length);
        i++) {
      labelAt(angle.applyAsDouble(ticks[i]), styler.getAxisTickLabels()[i]);
    }
    for (DialSeries series :
        chart.getSeriesCollection().stream().filter(DialSeries::isEnabled).toList()) {
      double at = angle.applyAsDouble(series.getValue());
      double[] angles = {at, at + 90, at + 180, at - 90};
      double[] radii = {styler.getArrowLengthPercentage(), 0.05, 0.05, 0.05};
      parts.add(
          around(series.getName(), angles, radii, Style.fill(styler.getArrowColor()))
              .as(Series.Form.AREA)
              .unlisted());
      String value =
          Objects.requireNonNullElse(
              series.getLabel(),
              StylerAxes.numbers(styler, null, changes).apply(series.getValue()));
      String text =
          (styler.isLabelsVisible() ? value : "")
              + "\n"
              + (styler.isAxisTitleVisible() ? series.getName() : "");
      notes.add(Note.text(0, -0.6, text).on(Note.Side.BELOW));
    }
    return panel(styler.isCircular());
  }

  Panel radar(RadarChart chart) {
    RadarStyler styler = chart.getStyler();
    changes.take(
        "radarRenderStyle", "startAngleInDegrees", "radiiTickMarksCount", "radiiTicksMarksVisible");
    changes.take("isRadiiTitleVisible", "isSeriesFilled");
    String[] names = Objects.requireNonNullElse(chart.getRadiiLabels(), new String[0]);
    double[] spokes = angles(90 + styler.getStartAngleInDegrees(), 360, Math.max(1, names.length));
    double[] ring =
        styler.getRadarRenderStyle() == RadarStyler.RadarRenderStyle.Circle
            ? angles(0, 360, 120)
            : spokes;
    Style web = Style.line(Theme.FAINT, Theme.solid(0.5f));
    int rings = styler.isRadiiTicksMarksVisible() ? styler.getRadiiTickMarksCount() : 0;
    for (int i = 1; i <= rings; i++) {
      parts.add(around("ring", ring, new double[] {i / (double) rings}, web).unlisted());
    }
    for (int i = 0; i < names.length; i++) {
      parts.add(around("spoke", new double[] {0, spokes[i]}, new double[] {0, 1}, web).unlisted());
      labelAt(spokes[i], styler.isRadiiTitleVisible() ? names[i] : "");
    }
    int index = 0;
    for (RadarSeries series : chart.getSeriesCollection()) {
      Style style = looks.of(series, looks.usual(index, names.length, true), index++, false);
      Series line =
          looks.named(around(series.getName(), spokes, series.getValues(), style), series);
      if (series.isEnabled()) {
        if (styler.isSeriesFilled()) {
          parts.add(SeriesLooks.polygon(line, line.x(), line.y(), series.getFillColor()));
        }
        parts.addAll(looks.byColor(line, series));
      }
    }
    return panel(styler.isCircular());
  }

  private Panel panel(boolean circular) {
    changes.take("isCircular");
    Axis hidden = Axis.linear("").covering(-1, 1).with(Axis.Trait.HIDDEN);
    return Panel.of(hidden, hidden, parts)
        .withNotes(notes)
        .withEqualAspect(circular)
        .withLegend(Panel.Legend.BELOW);
  }

  private void labelAt(double degrees, String text) {
    double x = Math.cos(Math.toRadians(degrees));
    double y = Math.sin(Math.toRadians(degrees));
    Note.Side side =
        Math.abs(x) > 0.2
            ? (x > 0 ? Note.Side.RIGHT : Note.Side.LEFT)
            : y > 0 ? Note.Side.ABOVE : Note.Side.BELOW;
    double radius = LABEL_RADIUS + (Math.abs(x) > 0.2 ? 0.06 * Math.abs(y) : 0);
    notes.add(Note.text(radius * x, radius * y, text).on(side));
  }

  private static Series sector(String name, double from, double to, double hole, Color color) {
    int steps = 1 + (int) (Math.abs(to - from) / 2);
    double[] angles =
        DoubleStream.concat(
                Arrays.stream(angles(from, to - from, steps)),
                Arrays.stream(angles(to, from - to, steps)))
            .toArray();
    double[] radii =
        IntStream.range(0, angles.length).mapToDouble(i -> i <= steps ? 1 : hole).toArray();
    return around(name, angles, radii, Style.fill(color)).as(Series.Form.AREA);
  }

  private static double[] angles(double from, double sweep, int steps) {
    return IntStream.rangeClosed(0, steps).mapToDouble(i -> from + sweep * i / steps).toArray();
  }

  /** The radii repeat if there are fewer of them than angles. */
  private static Series around(String name, double[] degrees, double[] radii, Style style) {
    double[] x = new double[degrees.length];
    double[] y = new double[degrees.length];
    Arrays.setAll(x, i -> radii[i % radii.length] * StrictMath.cos(Math.toRadians(degrees[i])));
    Arrays.setAll(y, i -> radii[i % radii.length] * StrictMath.sin(Math.toRadians(degrees[i])));
    return Series.of(name, x, y, style);
  }
}
