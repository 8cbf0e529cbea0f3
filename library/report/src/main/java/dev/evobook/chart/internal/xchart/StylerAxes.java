package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.FigureEdits;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Numbers;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Style;
import java.awt.Color;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.SimpleDateFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.AnnotationLine;
import org.knowm.xchart.AnnotationText;
import org.knowm.xchart.AnnotationTextPanel;
import org.knowm.xchart.internal.chartpart.AxesChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;

/** Carries what a styler says of the legend, the axes and the annotations over to a panel. */
final class StylerAxes {
  private StylerAxes() {}

  static Panel withLegend(Panel panel, Styler styler, StylerChanges changes) {
    Panel.Legend place = panel.legend() == Panel.Legend.NONE ? Panel.Legend.AUTO : panel.legend();
    boolean level = styler.getLegendLayout() == Styler.LegendLayout.Horizontal;
    if (changes.take("legendPosition")) {
      place =
          switch (styler.getLegendPosition()) {
            case OutsideE -> Panel.Legend.RIGHT;
            case OutsideS -> Panel.Legend.BELOW;
            case InsideNW -> Panel.Legend.TOP_LEFT;
            case InsideN -> Panel.Legend.TOP;
            case InsideNE -> Panel.Legend.TOP_RIGHT;
            case InsideSW -> Panel.Legend.BOTTOM_LEFT;
            case InsideS -> Panel.Legend.BOTTOM;
            case InsideSE -> Panel.Legend.BOTTOM_RIGHT;
          };
    } else if (level) {
      place = Panel.Legend.ABOVE;
    }
    changes.takeIf(
        level == (place == Panel.Legend.BELOW || place == Panel.Legend.ABOVE), "legendLayout");
    changes.take("isLegendVisible");
    changes.takeIf(Color.WHITE.equals(styler.getChartBackgroundColor()), "chartBackgroundColor");
    changes.takeIf(Color.WHITE.equals(styler.getPlotBackgroundColor()), "plotBackgroundColor");
    changes.takeIf(Color.WHITE.equals(styler.getLegendBackgroundColor()), "legendBackgroundColor");
    changes.takeIf(!styler.isPlotBorderVisible(), "isPlotBorderVisible");
    changes.takeIf(!styler.isChartTitleBoxVisible(), "isChartTitleBoxVisible");
    return panel.withLegend(styler.isLegendVisible() ? place : Panel.Legend.NONE);
  }

  /** The group is XChart's number of the y axis that the panel stands for. */
  static Panel withAxes(Panel panel, AxesChart<?, ?> chart, int group, StylerChanges changes) {
    AxesChartStyler styler = chart.getStyler();
    changes.take("xAxisTitleVisible", "yAxisTitleVisible");
    Axis x = panel.x().labelled(styler.isXAxisTitleVisible() ? text(chart.getXAxisTitle()) : "");
    Axis y =
        panel
            .y()
            .labelled(styler.isYAxisTitleVisible() ? text(chart.getYAxisGroupTitle(group)) : "");
    x = shown(x, changes, "xAxisTicksVisible", Axis.Trait.HIDDEN, styler.isXAxisTicksVisible());
    y = shown(y, changes, "yAxisTicksVisible", Axis.Trait.HIDDEN, styler.isYAxisTicksVisible());
    x =
        shown(
            x,
            changes,
            "isPlotGridVerticalLinesVisible",
            Axis.Trait.NO_GRID,
            styler.isPlotGridVerticalLinesVisible());
    y =
        shown(
            y,
            changes,
            "isPlotGridHorizontalLinesVisible",
            Axis.Trait.NO_GRID,
            styler.isPlotGridHorizontalLinesVisible());
    // An axis of names has no numbers to limit, space or format, so those settings get named.
    if (x.categories().isEmpty()) {
      x = spaced(x, changes, "isXAxisLogarithmic", styler.isXAxisLogarithmic());
      if (changes.take("xAxisMin", "xAxisMax")) {
        x = limited(x, styler.getXAxisMin(), styler.getXAxisMax());
      }
      changes.take("xAxisTickLabelsFormattingFunction", "xAxisDecimalPattern");
      x =
          numbered(
              x,
              styler,
              styler.getXAxisTickLabelsFormattingFunction(),
              styler.getXAxisDecimalPattern(),
              changes);
    }
    if (y.categories().isEmpty()) {
      y = spaced(y, changes, "isYAxisLogarithmic", styler.isYAxisLogarithmic());
      if (changes.take("yAxisMinMap", "yAxisMaxMap")) {
        y =
            limited(
                y,
                styler.getYAxisMin(group) != null
                    ? styler.getYAxisMin(group)
                    : styler.getYAxisMin(),
                styler.getYAxisMax(group) != null
                    ? styler.getYAxisMax(group)
                    : styler.getYAxisMax());
      }
      changes.take(
          "yAxisTickLabelsFormattingFunction",
          "yAxisDecimalPattern",
          "yAxisGroupDecimalPatternMap");
      String pattern =
          styler
              .getYAxisGroupDecimalPatternMap()
              .getOrDefault(group, styler.getYAxisDecimalPattern());
      y = numbered(y, styler, styler.getYAxisTickLabelsFormattingFunction(), pattern, changes);
    }
    return panel.withX(x).withY(y);
  }

  static String text(@Nullable String text) {
    return text == null ? "" : text;
  }

  private static Axis shown(
      Axis axis, StylerChanges changes, String field, Axis.Trait off, boolean on) {
    return changes.take(field) ? axis.with(off, !on) : axis;
  }

  private static Axis spaced(Axis axis, StylerChanges changes, String field, boolean log) {
    return changes.take(field) ? axis.spaced(log ? Axis.Spacing.LOG : Axis.Spacing.LINEAR) : axis;
  }

  private static Axis limited(Axis axis, @Nullable Double min, @Nullable Double max) {
    return min == null && max == null
        ? axis.limited(Double.NaN, Double.NaN)
        : FigureEdits.limited(
            axis,
            min == null ? Double.NEGATIVE_INFINITY : min,
            max == null ? Double.POSITIVE_INFINITY : max);
  }

  private static Axis numbered(
      Axis axis,
      AxesChartStyler styler,
      @Nullable Function<Double, String> function,
      @Nullable String ownPattern,
      StylerChanges changes) {
    var zone = axis.numbering().zone();
    if (function != null) {
      return axis.numbered(new Axis.Numbering(value -> text(function.apply(value)), zone));
    }
    if (zone != null) {
      changes.take("timezone");
      return styler.getDatePattern() == null
          ? axis
          : axis.numbered(new Axis.Numbering(dates(styler, "", changes), zone));
    }
    return ownPattern == null && styler.getDecimalPattern() == null
        ? axis
        : axis.numbered(new Axis.Numbering(numbers(styler, ownPattern, changes), null));
  }

  /** The text of milliseconds since 1970, by the styler's pattern or else the given one. */
  static DoubleFunction<String> dates(AxesChartStyler styler, String usual, StylerChanges changes) {
    changes.take("datePattern", "timezone");
    var format =
        new SimpleDateFormat(
            Objects.requireNonNullElse(styler.getDatePattern(), usual), locale(styler, changes));
    format.setTimeZone(styler.getTimezone());
    // A chart may be drawn on several threads, and a format serves one.
    return millis -> ((SimpleDateFormat) format.clone()).format((long) millis);
  }

  /** The text of a number, by the given pattern or else the styler's. */
  static DoubleFunction<String> numbers(
      Styler styler, @Nullable String own, StylerChanges changes) {
    changes.take("decimalPattern");
    String pattern = own != null ? own : styler.getDecimalPattern();
    if (pattern == null) {
      return value -> Numbers.brief(value, 6).replace('-', '−');
    }
    var format =
        new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(locale(styler, changes)));
    return value -> ((DecimalFormat) format.clone()).format(value).replace('-', '−');
  }

  /** A figure is the same on every machine, unless the user asks for a locale. */
  private static Locale locale(Styler styler, StylerChanges changes) {
    return changes.take("locale") ? styler.getLocale() : Locale.ENGLISH;
  }

  /** The lines and texts that are placed by the data's coordinates. */
  static Panel withAnnotations(Panel panel, AxesChart<?, ?> chart, StylerChanges changes) {
    Styler styler = chart.getStyler();
    for (Object part : (List<?>) Objects.requireNonNull(StylerChanges.read(chart, "annotations"))) {
      String kind = part.getClass().getSimpleName();
      if (Boolean.FALSE.equals(StylerChanges.read(part, "isVisible"))) {
        continue;
      }
      if (Boolean.TRUE.equals(StylerChanges.read(part, "isValueInScreenSpace"))) {
        changes.cannotShow("an " + kind + " that is placed in pixels");
      } else if (part instanceof AnnotationLine) {
        double at = number(part, "value");
        Note line =
            Boolean.TRUE.equals(StylerChanges.read(part, "isVertical"))
                ? Note.vertical(at, "")
                : Note.horizontal(at, "");
        Color color =
            changes.take("annotationLineColor")
                ? styler.getAnnotationLineColor()
                : line.style().color();
        Style style =
            changes.take("annotationLineStroke")
                ? Style.line(color, styler.getAnnotationLineStroke())
                : line.style().colored(color);
        panel = panel.with(line.styled(style));
      } else if (part instanceof AnnotationText) {
        Note note = at(part, String.valueOf(StylerChanges.read(part, "text"))).on(Note.Side.CENTER);
        panel =
            panel.with(
                changes.take("annotationTextFontColor")
                    ? note.styled(Style.fill(styler.getAnnotationTextFontColor()))
                    : note);
      } else if (part instanceof AnnotationTextPanel
          && StylerChanges.read(part, "lines") instanceof List<?> lines) {
        panel =
            panel.with(
                at(part, lines.stream().map(String::valueOf).collect(Collectors.joining("\n"))));
      } else {
        changes.cannotShow("an " + (kind.isEmpty() ? "annotation of your own" : kind));
      }
    }
    return panel;
  }

  private static Note at(Object annotation, String text) {
    return Note.text(number(annotation, "x"), number(annotation, "y"), text);
  }

  private static double number(Object annotation, String field) {
    return (Double) Objects.requireNonNull(StylerChanges.read(annotation, field));
  }
}
