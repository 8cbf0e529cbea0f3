package dev.evobook.chart.internal.figure;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pair of axes and what is drawn on them.
 *
 * @param color the axis of the colour bar, which shows if there is a field or a shaded series
 * @param equalAspect whether a unit of x is as long on the page as a unit of y
 */
public record Panel(
    String title,
    Axis x,
    Axis y,
    List<Series> series,
    @Nullable Field field,
    Axis color,
    Legend legend,
    List<Note> notes,
    boolean equalAspect) {

  /** Where the legend goes. */
  public enum Legend {
    /** In a free corner if there is one, or else above the panel. */
    AUTO,
    ABOVE,
    BELOW,
    RIGHT,
    TOP_LEFT,
    TOP,
    TOP_RIGHT,
    BOTTOM_LEFT,
    BOTTOM,
    BOTTOM_RIGHT,
    /** Each name stands at the right end of its line. */
    DIRECT,
    NONE
  }

  public static Panel of(Axis x, Axis y, List<Series> series) {
    return new Panel(
        "", x, y, List.copyOf(series), null, Axis.auto(""), Legend.AUTO, List.of(), false);
  }

  public Panel titled(String title) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel withX(Axis x) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel withY(Axis y) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel withSeries(List<Series> series) {
    return new Panel(title, x, y, List.copyOf(series), field, color, legend, notes, equalAspect);
  }

  public Panel withField(Field field) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel withColor(Axis color) {
    return new Panel(
        title, x, y, series, field, color.with(Axis.Trait.TIGHT), legend, notes, equalAspect);
  }

  public Panel withLegend(Legend legend) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel with(Note... more) {
    return withNotes(Stream.concat(notes.stream(), Stream.of(more)).toList());
  }

  public Panel withNotes(List<Note> notes) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel withEqualAspect(boolean equalAspect) {
    return new Panel(title, x, y, series, field, color, legend, notes, equalAspect);
  }

  public Panel withGrid(boolean shown) {
    return withX(x.with(Axis.Trait.NO_GRID, !shown)).withY(y.with(Axis.Trait.NO_GRID, !shown));
  }

  /** The panel with a change to each of its texts. */
  Panel reworded(UnaryOperator<String> change) {
    return new Panel(
        change.apply(title),
        x.reworded(change),
        y.reworded(change),
        series.stream()
            .map(s -> s.named(change.apply(s.name())).labelled(change.apply(s.label())))
            .toList(),
        field,
        color.reworded(change),
        legend,
        notes.stream()
            .map(n -> new Note(n.x(), n.y(), change.apply(n.text()), n.side(), n.style()))
            .toList(),
        equalAspect);
  }

  /** The panel with the traits that its contents call for. */
  Panel settled() {
    boolean level = has(Series.Form.LEVEL_BARS);
    boolean upright = has(Series.Form.BARS) || has(Series.Form.BINS);
    return withX(level ? x.with(Axis.Trait.GROUNDED) : x)
        .withY(
            (upright ? y.with(Axis.Trait.GROUNDED) : y)
                .with(Axis.Trait.DOWNWARD, field == null && !y.categories().isEmpty()));
  }

  private boolean has(Series.Form form) {
    return series.stream().anyMatch(s -> s.form() == form);
  }

  public DoubleStream xValues() {
    return Stream.of(
            series.stream().flatMapToDouble(Panel::alongX),
            notes.stream().mapToDouble(Note::x),
            field == null ? DoubleStream.empty() : DoubleStream.of(field.left(), field.right()))
        .flatMapToDouble(values -> values);
  }

  public DoubleStream yValues() {
    return Stream.of(
            series.stream().flatMapToDouble(this::alongY),
            notes.stream().mapToDouble(Note::y),
            field == null ? DoubleStream.empty() : DoubleStream.of(field.bottom(), field.top()))
        .flatMapToDouble(values -> values);
  }

  private static DoubleStream alongX(Series s) {
    return switch (s.form()) {
      case LEVEL_BARS -> Stream.of(s.x(), s.low(), s.high()).flatMapToDouble(Arrays::stream);
      case BARS, BINS, SPANS -> withRoomForBars(s.x());
      default -> Arrays.stream(s.x());
    };
  }

  private DoubleStream alongY(Series s) {
    return s.form() == Series.Form.LEVEL_BARS ? withRoomForBars(s.y()) : withinXLimits(s);
  }

  private static DoubleStream withRoomForBars(double[] places) {
    double half = Series.pitch(places) / 2;
    return Arrays.stream(places).flatMap(at -> DoubleStream.of(at - half, at + half));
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
