package dev.evobook.chart.internal.figure;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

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
    checkSeries(figure, oldName);
    UnaryOperator<String> rename = name -> name.equals(oldName) ? newName : name;
    return figure.map(p -> p.reworded(rename).titled(p.title()));
  }

  private static void checkSeries(Figure figure, String name) {
    List<String> known =
        figure.panels().stream()
            .flatMap(p -> p.series().stream())
            .map(Series::name)
            .distinct()
            .toList();
    if (!known.contains(name)) {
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
                p.series().stream()
                    .map(s -> s.name().equals(name) ? change.apply(s) : s)
                    .toList()));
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
