package dev.evobook.chart.internal.figure;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pair of axes and what is drawn on them.
 *
 * @param color the axis of the colour bar, which shows if there is a field or a shaded series
 */
public record Panel(
    String title,
    Axis x,
    Axis y,
    List<Series> series,
    @Nullable Field field,
    Axis color,
    Legend legend) {

  /** Where the legend goes. */
  public enum Legend {
    /** In a free corner if there is one, or else above the panel. */
    AUTO,
    ABOVE,
    NONE
  }

  public static Panel of(Axis x, Axis y, List<Series> series) {
    return new Panel("", x, y, List.copyOf(series), null, Axis.auto(""), Legend.AUTO);
  }

  public Panel titled(String title) {
    return new Panel(title, x, y, series, field, color, legend);
  }

  public Panel withX(Axis x) {
    return new Panel(title, x, y, series, field, color, legend);
  }

  public Panel withY(Axis y) {
    return new Panel(title, x, y, series, field, color, legend);
  }

  public Panel withSeries(List<Series> series) {
    return new Panel(title, x, y, List.copyOf(series), field, color, legend);
  }

  public Panel withField(Field field) {
    return new Panel(title, x, y, series, field, color, legend);
  }

  public Panel withColor(Axis color) {
    return new Panel(title, x, y, series, field, color.with(Axis.Trait.TIGHT), legend);
  }

  public Panel withLegend(Legend legend) {
    return new Panel(title, x, y, series, field, color, legend);
  }

  public DoubleStream xValues() {
    return DoubleStream.concat(
        series.stream().flatMapToDouble(s -> Arrays.stream(s.x())),
        field == null ? DoubleStream.empty() : DoubleStream.of(field.left(), field.right()));
  }

  public DoubleStream yValues() {
    return DoubleStream.concat(
        series.stream().flatMapToDouble(this::withinXLimits),
        field == null ? DoubleStream.empty() : DoubleStream.of(field.bottom(), field.top()));
  }

  /** What is out of sight along x does not stretch y; the next point of a line is in sight. */
  private DoubleStream withinXLimits(Series s) {
    int reach = s.style().stroke() == null ? 0 : 1;
    double[] at = s.x();
    IntPredicate inSight =
        i -> {
          double before = at[Math.max(0, i - reach)];
          double after = at[Math.min(at.length - 1, i + reach)];
          return !(Math.max(before, after) < x.min() || Math.min(before, after) > x.max());
        };
    return Stream.of(s.y(), s.low(), s.high())
        .flatMapToDouble(
            values ->
                IntStream.range(0, values.length).filter(inSight).mapToDouble(i -> values[i]));
  }

  public DoubleStream colorValues() {
    return field == null
        ? series.stream().mapToDouble(Series::shade)
        : Arrays.stream(field.values()).flatMapToDouble(Arrays::stream);
  }

  public boolean hasColorBar() {
    return field != null || colorValues().anyMatch(Double::isFinite);
  }
}
