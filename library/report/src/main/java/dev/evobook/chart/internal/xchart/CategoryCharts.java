package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.surface.Surface;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.BoxChart;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategorySeries;
import org.knowm.xchart.CategorySeries.CategorySeriesRenderStyle;
import org.knowm.xchart.HeatMapChart;
import org.knowm.xchart.HeatMapSeries;
import org.knowm.xchart.HorizontalBarChart;
import org.knowm.xchart.HorizontalBarSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.CategoryStyler;
import org.knowm.xchart.style.HeatMapStyler;
import org.knowm.xchart.style.Styler;

/** XChart's charts over named places: bars, boxes and heat maps. */
final class CategoryCharts {
  /** More evenly spaced numbers than this, as of a histogram, read better along a number line. */
  private static final int MAX_NAMED_NUMBERS = 12;

  /** A series may name a category twice, as the months J, F, M, A, M, J do. */
  private record Place(Object category, int occurrence) {}

  private final StylerChanges changes;
  private final SeriesLooks looks;

  CategoryCharts(StylerChanges changes, SeriesLooks looks) {
    this.changes = changes;
    this.looks = looks;
  }

  Panel upright(CategoryChart chart, int group) {
    CategoryStyler styler = chart.getStyler();
    changes.take("chartCategorySeriesRenderStyle", "isStacked", "isOverlapped");
    List<Place> places = places(chart.getSeriesCollection().stream().map(CategorySeries::getXData));
    boolean numberLine = isNumberLine(places);
    Map<Place, Integer> indices = indices(places);
    // What is stacked so far at each place, above zero and below it.
    double[][] stacks = new double[2][places.size()];
    List<Series> parts = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    XChartFigures.forEach(
        chart,
        group,
        (series, index) -> {
          int[] at =
              numbered(series.getXData()).stream()
                  .mapToInt(c -> Objects.requireNonNull(indices.get(c)))
                  .toArray();
          double[] x =
              Arrays.stream(at).mapToDouble(i -> position(places, i, numberLine)).toArray();
          double[] y = series.getYData().clone();
          double[] base = looks.ground(y);
          var render =
              series
                  .getChartCategorySeriesRenderStyle()
                  .orElse(styler.getDefaultSeriesRenderStyle());
          boolean stacked = styler.isStacked() && render.isStackable() && !series.isOverlapped();
          for (int i = 0; stacked && i < y.length; i++) {
            double[] stack = stacks[y[i] < 0 ? 1 : 0];
            base[i] = stack[at[i]];
            y[i] += base[i];
            stack[at[i]] = Double.isNaN(y[i]) ? base[i] : y[i];
          }
          Series plain =
              looks.named(
                  Series.of(series.getName(), x, y, looks.usual(index, x.length, true)), series);
          boolean aside = !stacked && !styler.isOverlapped() && !series.isOverlapped();
          parts.addAll(drawn(plain, series, render, base, index, aside, stacked));
          if (stacked && changes.take("isLabelsVisible")) {
            notes.addAll(labelsInside(plain, base, looks.fill(series, index), styler));
          }
        });
    // XChart draws a histogram as bars that fill their room.
    if (styler.getAvailableSpaceFill() >= 0.95
        && !styler.isStacked()
        && (styler.isOverlapped() || parts.size() == 1)
        && changes.take("availableSpaceFill")) {
      parts.replaceAll(CategoryCharts::touching);
    }
    if (!styler.isStacked() && changes.take("isLabelsVisible")) {
      notes.addAll(labels(parts, styler, false));
    }
    if (styler.isStacked() && changes.take("showStackSum")) {
      for (int i = 0; i < places.size(); i++) {
        String sum = StylerAxes.numbers(styler, null, changes).apply(stacks[0][i] + stacks[1][i]);
        notes.add(
            Note.text(position(places, i, numberLine), stacks[0][i], sum).on(Note.Side.ABOVE));
      }
    }
    boolean grounded = parts.stream().anyMatch(s -> s.form().isSolid());
    return Panel.of(
            numberLine ? Axis.linear("") : axis(places, styler, true),
            Axis.linear("").with(Axis.Trait.GROUNDED, grounded),
            parts)
        .withNotes(notes);
  }

  private static Series touching(Series series) {
    return switch (series.form()) {
      case BARS -> series.as(Series.Form.BINS);
      case SPANS -> series.withBand(new double[0], new double[0]).as(Series.Form.BINS);
      default -> series;
    };
  }

  private List<Series> drawn(
      Series plain,
      CategorySeries series,
      CategorySeriesRenderStyle render,
      double[] base,
      int index,
      boolean aside,
      boolean stacked) {
    if (series.isSmooth()) {
      changes.cannotShow("setSmooth of the series '" + series.getName() + "'");
    }
    double[] errors = series.getExtraValues();
    if (render == CategorySeriesRenderStyle.Bar || render == CategorySeriesRenderStyle.SteppedBar) {
      Color fill = looks.fill(series, index);
      // Bars that stand before each other must show through.
      boolean veils = !aside && !stacked && series.getFillColor() == null;
      Series bars = plain.styled(Style.fill(veils ? Theme.translucent(fill, 0.6) : fill));
      if (aside) {
        return List.of(
            looks.withErrors(
                bars.as(
                    render == CategorySeriesRenderStyle.Bar ? Series.Form.BARS : Series.Form.BINS),
                errors));
      }
      Series spans = bars.withBand(base, plain.y()).as(Series.Form.SPANS);
      Series reach =
          plain.named(plain.name() + " (errors)").styled(Style.fill(Surface.INK)).unlisted();
      return errors == null ? List.of(spans) : List.of(spans, looks.withErrors(reach, errors));
    }
    boolean points =
        render == CategorySeriesRenderStyle.Scatter || render == CategorySeriesRenderStyle.Stick;
    Series line = plain.styled(looks.of(series, plain.style(), index, points));
    List<Series> parts = new ArrayList<>();
    if (render == CategorySeriesRenderStyle.Area) {
      parts.add(SeriesLooks.area(line, base, series.getFillColor()));
    } else if (render == CategorySeriesRenderStyle.Stick) {
      int count = 3 * base.length;
      parts.add(
          Series.of(
                  line.name() + " (sticks)",
                  IntStream.range(0, count)
                      .mapToDouble(
                          i ->
                              i % 3 == 2 || Double.isNaN(line.y()[i / 3])
                                  ? Double.NaN
                                  : line.x()[i / 3])
                      .toArray(),
                  IntStream.range(0, count)
                      .mapToDouble(i -> (i % 3 == 0 ? base : line.y())[i / 3])
                      .toArray(),
                  Style.line(line.style().color(), Theme.solid(Theme.LINE_WIDTH)))
              .unlisted());
    }
    parts.addAll(looks.byColor(looks.withErrors(line, errors), series));
    return parts;
  }

  Panel level(HorizontalBarChart chart, int group) {
    List<Place> places =
        places(chart.getSeriesCollection().stream().map(HorizontalBarSeries::getYData));
    Map<Place, Integer> indices = indices(places);
    List<Series> bars = new ArrayList<>();
    XChartFigures.forEach(
        chart,
        group,
        (series, index) -> {
          double[] x =
              series.getXData().stream()
                  .mapToDouble(v -> v == null ? Double.NaN : v.doubleValue())
                  .toArray();
          double[] y =
              numbered(series.getYData()).stream()
                  .mapToDouble(c -> Objects.requireNonNull(indices.get(c)))
                  .toArray();
          Series plain = Series.of(series.getName(), x, y, Style.fill(looks.fill(series, index)));
          bars.add(looks.named(plain, series).as(Series.Form.LEVEL_BARS));
        });
    return Panel.of(Axis.linear(""), axis(places, chart.getStyler(), false), bars)
        .withNotes(
            changes.take("isLabelsVisible") ? labels(bars, chart.getStyler(), true) : List.of());
  }

  /** Each value beyond the end of its bar, or of its error bar. */
  private List<Note> labels(List<Series> all, Styler styler, boolean level) {
    DoubleFunction<String> format = StylerAxes.numbers(styler, null, changes);
    List<Series> abreast = all.stream().filter(Series::standsAside).toList();
    double pitch =
        Series.pitch(
            all.stream().flatMapToDouble(s -> Arrays.stream(level ? s.y() : s.x())).toArray());
    List<Note> notes = new ArrayList<>();
    for (Series series : all) {
      double shift =
          series.standsAside() ? pitch * Series.shift(abreast.indexOf(series), abreast.size()) : 0;
      double[] values = level ? series.x() : series.y();
      for (int i = 0; i < values.length && (series.listed() || series.standsAside()); i++) {
        boolean negative = values[i] < 0;
        double end =
            !series.errorBars() ? values[i] : negative ? series.low()[i] : series.high()[i];
        if (Double.isFinite(end)) {
          String text = format.apply(values[i]);
          notes.add(
              level
                  ? Note.text(end, series.y()[i] + shift, text)
                      .on(negative ? Note.Side.LEFT : Note.Side.RIGHT)
                  : Note.text(series.x()[i] + shift, end, text)
                      .on(negative ? Note.Side.BELOW : Note.Side.ABOVE));
        }
      }
    }
    return notes;
  }

  private List<Note> labelsInside(Series stack, double[] base, Color fill, Styler styler) {
    DoubleFunction<String> format = StylerAxes.numbers(styler, null, changes);
    return IntStream.range(0, base.length)
        .filter(i -> Math.abs(stack.y()[i] - base[i]) > 0)
        .mapToObj(
            i ->
                over(
                    fill,
                    stack.x()[i],
                    (base[i] + stack.y()[i]) / 2,
                    format.apply(stack.y()[i] - base[i])))
        .toList();
  }

  /** Text in black or white, whichever stands out from its ground. */
  private static Note over(Color ground, double x, double y, String text) {
    boolean dark = 0.3 * ground.getRed() + 0.59 * ground.getGreen() + 0.11 * ground.getBlue() < 135;
    return Note.text(x, y, text)
        .on(Note.Side.CENTER)
        .styled(Style.fill(dark ? Color.WHITE : Surface.INK));
  }

  Panel boxes(BoxChart chart, int group) {
    List<Series> boxes = new ArrayList<>();
    List<String> names = new ArrayList<>();
    XChartFigures.forEach(
        chart,
        group,
        (series, index) -> {
          double[] place = new double[series.getYData().length];
          Arrays.fill(place, boxes.size());
          names.add(series.getLabel());
          Color color =
              Objects.requireNonNullElse(series.getLineColor(), looks.fill(series, index));
          boxes.add(
              Series.of(
                      series.getName(),
                      place,
                      series.getYData().clone(),
                      Style.line(index).colored(color))
                  .as(Series.Form.BOX)
                  .unlisted());
        });
    return Panel.of(Axis.named("", names), Axis.linear(""), boxes);
  }

  Panel heatMap(HeatMapChart chart) {
    HeatMapStyler styler = chart.getStyler();
    HeatMapSeries series = chart.getHeatMapSeries();
    if (series == null || !series.isEnabled()) {
      return Panel.of(Axis.linear(""), Axis.linear(""), List.of());
    }
    double[][] values = new double[series.getXData().size()][series.getYData().size()];
    Arrays.stream(values).forEach(column -> Arrays.fill(column, Double.NaN));
    for (Number[] cell : series.getHeatData()) {
      // XChart passes over a cell that has no place too.
      if (cell != null
          && cell[2] != null
          && cell[0].intValue() < values.length
          && cell[1].intValue() < values[0].length) {
        values[cell[0].intValue()][cell[1].intValue()] = cell[2].doubleValue();
      }
    }
    Field field = new Field(values, -0.5, values.length - 0.5, -0.5, values[0].length - 0.5, false);
    if (changes.take("rangeColors")) {
      List<Color> ramp = List.of(styler.getRangeColors());
      field = field.colored(ramp.size() > 1 ? ramp : List.of(Color.WHITE, ramp.get(0)));
    }
    Axis colors =
        Axis.linear(series.getLabel())
            .limited(
                changes.take("min") ? styler.getMin() : Double.NaN,
                changes.take("max") ? styler.getMax() : Double.NaN);
    changes.take("heatMapDecimalValueFormatter", "heatMapValueDecimalPattern");
    Function<Double, String> own = styler.getHeatMapDecimalValueFormatter();
    DoubleFunction<String> format =
        own != null
            ? own::apply
            : StylerAxes.numbers(styler, styler.getHeatMapValueDecimalPattern(), changes);
    if (own != null || styler.getHeatMapValueDecimalPattern() != null) {
      colors = colors.numbered(new Axis.Numbering(format, null));
    }
    if (!styler.isLegendVisible()) {
      changes.cannotShow("setLegendVisible (a heat map keeps its colour bar)");
    }
    Panel panel =
        Panel.of(
                axis(numbered(series.getXData()), styler, true).with(Axis.Trait.TIGHT),
                axis(numbered(series.getYData()), styler, false).with(Axis.Trait.TIGHT),
                List.of())
            .withField(field)
            .withColor(colors);
    return changes.take("showValue") ? panel.withNotes(cellLabels(panel, field, format)) : panel;
  }

  private static List<Note> cellLabels(Panel panel, Field field, DoubleFunction<String> format) {
    Scale scale = Scale.ofColors(panel.color(), panel.colorValues());
    List<Note> notes = new ArrayList<>();
    for (int i = 0; i < field.values().length; i++) {
      for (int j = 0; j < field.values()[i].length; j++) {
        double value = field.values()[i][j];
        if (Double.isFinite(value)) {
          double share = scale.share(value);
          Color ground =
              field.ramp().isEmpty() ? Theme.vivid(share) : Theme.ramp(field.ramp(), share);
          notes.add(over(ground, i, j, format.apply(value)));
        }
      }
    }
    return notes;
  }

  private static List<Place> places(Stream<? extends Collection<?>> categories) {
    return categories.flatMap(names -> numbered(names).stream()).distinct().toList();
  }

  private static List<Place> numbered(Collection<?> categories) {
    Map<Object, Integer> seen = new HashMap<>();
    List<Place> places = new ArrayList<>();
    categories.forEach(c -> places.add(new Place(c, seen.merge(c, 1, Integer::sum))));
    return places;
  }

  private static Map<Place, Integer> indices(List<Place> places) {
    Map<Place, Integer> indices = new HashMap<>();
    places.forEach(place -> indices.put(place, indices.size()));
    return indices;
  }

  private static double position(List<Place> places, int index, boolean numberLine) {
    return numberLine ? ((Number) places.get(index).category).doubleValue() : index;
  }

  private static boolean isNumberLine(List<Place> places) {
    if (places.size() <= MAX_NAMED_NUMBERS
        || !places.stream().allMatch(p -> p.category instanceof Number)) {
      return false;
    }
    double step = position(places, 1, true) - position(places, 0, true);
    return IntStream.range(1, places.size())
        .allMatch(
            i ->
                Math.abs(position(places, i, true) - position(places, i - 1, true) - step)
                    < 1e-6 * step);
  }

  private Axis axis(List<Place> places, AxesChartStyler styler, boolean across) {
    return Axis.named(
        "", places.stream().map(place -> name(place.category, styler, across)).toList());
  }

  private String name(Object place, AxesChartStyler styler, boolean across) {
    if (place instanceof Date date) {
      var time = date.toInstant().atZone(styler.getTimezone().toZoneId());
      String usual = time.toLocalTime().toSecondOfDay() == 0 ? "d MMM yyyy" : "d MMM yyyy HH:mm";
      return StylerAxes.dates(styler, usual, changes)
          .apply((double) date.toInstant().toEpochMilli());
    }
    if (place instanceof Number number) {
      changes.take(across ? "xAxisDecimalPattern" : "yAxisDecimalPattern");
      String pattern = across ? styler.getXAxisDecimalPattern() : styler.getYAxisDecimalPattern();
      return StylerAxes.numbers(styler, pattern, changes).apply(number.doubleValue());
    }
    return String.valueOf(place);
  }
}
