package dev.evobook.chart.internal.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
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
    Field field = panel.field();
    if (field != null && !field.smooth() && log != (horizontal ? field.logX() : field.logY())) {
      throw new IllegalStateException(
          "The cells of a heat map are evenly spaced, so its axes are linear, or logarithmic for a"
              + " log variable. Use the logarithm of the feature in the search instead.");
    }
    Axis.Spacing spacing = log ? Axis.Spacing.LOG : Axis.Spacing.LINEAR;
    return horizontal
        ? panel.withX(panel.x().spaced(spacing))
        : panel.withY(panel.y().spaced(spacing));
  }

  /** An axis of parallel coordinates, with limits that hold the values and perhaps the bounds. */
  public static Axis strut(Axis axis, DoubleStream values, boolean bounds) {
    if (!axis.categories().isEmpty()) {
      return axis.limited(0, axis.categories().size() - 1);
    }
    var range =
        DoubleStream.concat(values, axis.covered().stream().filter(v -> bounds).mapToDouble(v -> v))
            .filter(Double::isFinite)
            .summaryStatistics();
    return range.getCount() == 0
        ? axis.limited(0, 1)
        : axis.limited(range.getMin(), range.getMax());
  }

  /** Parallel coordinates whose axes span the variables' bounds, or else the lines alone. */
  public static Figure spanningBounds(Figure figure, boolean bounds) {
    if (figure.panels().stream().noneMatch(p -> p.x().isParallel())) {
      throw new IllegalStateException(
          "withFullBounds is for Charts.parallel. Use withXRange and withYRange on other charts.");
    }
    return figure.map(p -> p.x().isParallel() ? spanningBounds(p, bounds) : p);
  }

  private static Panel spanningBounds(Panel panel, boolean bounds) {
    List<Axis.Category> struts = new ArrayList<>();
    for (Axis.Category old : panel.x().categories()) {
      int at = struts.size();
      DoubleStream values =
          panel.series().stream().filter(s -> at < s.y().length).mapToDouble(s -> s.y()[at]);
      struts.add(
          new Axis.Category(old.name(), strut(Objects.requireNonNull(old.own()), values, bounds)));
    }
    return panel.withX(panel.x().of(struts));
  }

  public static Figure renamed(Figure figure, String oldName, String newName) {
    Objects.requireNonNull(newName, "newName");
    checkSeries(figure, oldName);
    Set<String> words =
        figure.panels().stream()
            .flatMap(p -> p.series().stream())
            .filter(s -> s.isCalled(oldName))
            .flatMap(s -> Stream.of(s.name(), s.label()))
            .collect(Collectors.toSet());
    // A box's label may have a remark on a second line.
    UnaryOperator<String> rename =
        name ->
            words.stream()
                .filter(word -> (name + "\n").startsWith(word + "\n"))
                .findAny()
                .map(word -> newName + name.substring(word.length()))
                .orElse(name);
    return figure.map(p -> p.reworded(rename).titled(p.title()));
  }

  private static void checkSeries(Figure figure, String name) {
    List<String> known =
        figure.panels().stream()
            .flatMap(p -> p.series().stream())
            .map(Series::name)
            .distinct()
            .toList();
    if (figure.panels().stream()
        .flatMap(p -> p.series().stream())
        .noneMatch(s -> s.isCalled(name))) {
      throw new IllegalArgumentException(
          "This chart has no series named '"
              + name
              + "'. Its series are: "
              + String.join(", ", known.subList(0, Math.min(30, known.size())))
              + (known.size() > 30 ? ", ..." : "."));
    }
  }

  /** Changes each series of that name. */
  public static Figure changed(Figure figure, String name, UnaryOperator<Series> change) {
    checkSeries(figure, name);
    return figure.map(
        p ->
            p.withSeries(
                p.series().stream().map(s -> s.isCalled(name) ? change.apply(s) : s).toList()));
  }

  public static double finite(double value, String what) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(what + " must be a finite number, not " + value + ".");
    }
    return value;
  }

  /** One panel over another whose height is a share of its own, on one x axis. */
  public static Figure over(Figure upper, Figure lower, double share) {
    if (upper.panels().size() != 1 || lower.panels().size() != 1) {
      throw new IllegalArgumentException(
          "withPanelBelow joins two charts of one panel each. Use Charts.grid for more.");
    }
    if (!(share >= 0.1 && share <= 2)) {
      throw new IllegalArgumentException(
          "The lower panel's height is a share of the upper one's from 0.1 to 2, such as 0.3, not "
              + share
              + ".");
    }
    Figure both = Figure.combine(List.of(upper.titled(""), lower), 1);
    Panel top = both.panels().get(0);
    Panel bottom = both.panels().get(1);
    Axis x = bottom.x().label().isEmpty() ? top.x() : top.x().labelled(bottom.x().label());
    return Figure.column(List.of(top.withX(x), bottom.withX(x)), 1, share)
        .titled(upper.title())
        .on(upper.paper())
        .set(both.typography());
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
    return count == 1
        ? figure
        : Figure.of(sharing(panel, false, false)).set(figure.typography().lettered(false));
  }

  public static Figure replaced(Figure figure, int index, Figure replacement) {
    if (replacement.cells().size() != 1) {
      throw new IllegalArgumentException(
          "A panel can only be changed into one panel. Use Charts.grid to combine charts.");
    }
    if (!replacement.typography().lettered(false).equals(figure.typography().lettered(false))) {
      throw new IllegalArgumentException(
          "Fonts and math text are set for the whole chart, so set them outside withPanel.");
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
