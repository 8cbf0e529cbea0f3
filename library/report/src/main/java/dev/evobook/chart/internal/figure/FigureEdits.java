package dev.evobook.chart.internal.figure;

import java.awt.Color;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The changes to a figure that a user can ask for, with their checks. */
public final class FigureEdits {
  private FigureEdits() {}

  public static Axis limited(Axis axis, double min, double max) {
    if (!(min < max)) {
      throw new IllegalArgumentException(
          "A range needs a lower end below its upper end, but they are "
              + min
              + " and "
              + max
              + ". Give an infinite end to let the data decide it.");
    }
    return axis.limited(
        Double.isFinite(min) ? min : Double.NaN, Double.isFinite(max) ? max : Double.NaN);
  }

  public static Panel spaced(Panel panel, boolean log, boolean horizontal) {
    if (log && panel.field() != null && !panel.field().smooth()) {
      throw new IllegalStateException(
          "The cells of a heat map are evenly spaced, so its axes are linear."
              + " Use the logarithm of the feature in the search instead.");
    }
    Axis.Spacing spacing = log ? Axis.Spacing.LOG : Axis.Spacing.LINEAR;
    return horizontal
        ? panel.withX(panel.x().spaced(spacing))
        : panel.withY(panel.y().spaced(spacing));
  }

  public static Figure renamed(Figure figure, String oldName, String newName) {
    Objects.requireNonNull(newName, "newName");
    List<String> known =
        figure.panels().stream()
            .flatMap(p -> p.series().stream())
            .map(Series::name)
            .distinct()
            .toList();
    if (!known.contains(oldName)) {
      throw new IllegalArgumentException(
          "This chart has no series named '"
              + oldName
              + "'. Its series are: "
              + String.join(", ", known.subList(0, Math.min(30, known.size())))
              + (known.size() > 30 ? ", ..." : "."));
    }
    UnaryOperator<String> rename = name -> name.equals(oldName) ? newName : name;
    return figure.map(
        p ->
            p.withSeries(p.series().stream().map(s -> s.named(rename.apply(s.name()))).toList())
                .withY(p.y().labelled(rename.apply(p.y().label())))
                .withX(
                    p.x()
                        .of(
                            p.x().categories().stream()
                                .map(
                                    c ->
                                        new Axis.Category(
                                            rename.apply(c.name()), c.low(), c.high()))
                                .toList())));
  }

  /** A series of a user's own numbers, which are copied. */
  public static Series series(String name, double[] x, double[] y) {
    if (x.length != y.length) {
      throw new IllegalArgumentException(
          "The series '"
              + name
              + "' has "
              + x.length
              + " x values and "
              + y.length
              + " y values. Give one y for each x.");
    }
    return Series.of(Objects.requireNonNull(name, "name"), x.clone(), y.clone(), Style.line(0));
  }

  /** The panel with one more series, in the first of the theme's styles that it has not used. */
  public static Panel added(Panel panel, Series series, IntFunction<Style> styles) {
    Set<Color> used =
        panel.series().stream().map(s -> s.style().color()).collect(Collectors.toSet());
    int count = panel.series().size();
    int index =
        IntStream.range(0, count)
            .filter(i -> !used.contains(Theme.color(i)))
            .findFirst()
            .orElse(count);
    // Dashes tell lines apart, so the first line needs none.
    boolean firstLine = panel.series().stream().allMatch(s -> s.style().stroke() == null);
    Style style = styles.apply(index);
    style =
        firstLine && style.stroke() != null
            ? Style.line(style.color(), Theme.solid(Theme.LINE_WIDTH))
            : style;
    return panel.withSeries(
        Stream.concat(panel.series().stream(), Stream.of(series.styled(style))).toList());
  }

  /** One panel as a figure, with the labels that its neighbours showed for it. */
  public static Figure alone(Figure figure, int index) {
    int count = figure.cells().size();
    if (index < 0 || index >= count) {
      throw new IllegalArgumentException(
          "There is no panel "
              + index
              + ". This chart's panels are numbered from 0 to "
              + (count - 1)
              + ".");
    }
    Panel panel = figure.panels().get(index);
    return count == 1 ? figure : Figure.of(sharing(panel, false, false));
  }

  public static Figure replaced(Figure figure, int index, Figure replacement) {
    if (replacement.cells().size() != 1) {
      throw new IllegalArgumentException(
          "A panel can only be changed into one panel. Use Charts.grid to combine charts.");
    }
    Panel old = figure.panels().get(index);
    Panel panel = Figure.combine(List.of(replacement), 1).panels().get(0);
    // A neighbour's labels serve an axis only for as long as it is left alone.
    Panel before = sharing(old, false, false);
    return figure.withPanel(
        index,
        sharing(
            panel,
            old.x().is(Axis.Trait.SHARED) && panel.x().equals(before.x()),
            old.y().is(Axis.Trait.SHARED) && panel.y().equals(before.y())));
  }

  private static Panel sharing(Panel panel, boolean x, boolean y) {
    return panel
        .withX(panel.x().with(Axis.Trait.SHARED, x))
        .withY(panel.y().with(Axis.Trait.SHARED, y));
  }
}
