package dev.evobook.chart.internal.figure;

import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of an axis; {@link Scale} is what comes of it.
 *
 * @param min the lower limit, or NaN to follow the data, as for {@code max}
 * @param covered values that the axis reaches even if the data do not
 * @param categories if any, the names of the positions 0, 1, 2 and so on
 * @param fixed a scale to use whatever the data, as the frames of an animation do
 */
public record Axis(
    String label,
    Spacing spacing,
    double min,
    double max,
    List<Double> covered,
    Set<Trait> traits,
    List<Category> categories,
    @Nullable Scale fixed,
    Numbering numbering) {

  /** How values are spread along the axis. */
  public enum Spacing {
    AUTO,
    LINEAR,
    LOG
  }

  /** Options that an axis has or lacks. */
  public enum Trait {
    /** Ticks fall on whole numbers. */
    WHOLE,
    /** The axis ends where the data do. */
    TIGHT,
    /** A neighbouring panel shows the labels. */
    SHARED,
    /** Lower values are better, so a colour ramp runs the other way. */
    REVERSED,
    /** It has no line, ticks or grid. */
    HIDDEN,
    /** Its ticks have no lines across the plot. */
    NO_GRID,
    /** Bars stand on zero, so the axis reaches it and leaves no margin there. */
    GROUNDED,
    /** Its categories run from the top down. */
    DOWNWARD
  }

  /**
   * How ticks are written.
   *
   * @param format the text of a value, in place of the usual one
   * @param zone if given, values are milliseconds since 1970, and ticks follow its calendar
   */
  public record Numbering(@Nullable DoubleFunction<String> format, @Nullable ZoneId zone) {
    public static final Numbering PLAIN = new Numbering(null, null);
  }

  /** A named position. In parallel coordinates each has an axis of its own, with both limits. */
  public record Category(String name, @Nullable Axis own) {
    public static Category named(String name) {
      return new Category(name, null);
    }
  }

  /** An axis that is logarithmic where that helps. */
  public static Axis auto(String label) {
    return new Axis(
        label,
        Spacing.AUTO,
        Double.NaN,
        Double.NaN,
        List.of(),
        Set.of(),
        List.of(),
        null,
        Numbering.PLAIN);
  }

  public static Axis linear(String label) {
    return auto(label).spaced(Spacing.LINEAR);
  }

  /** An axis whose positions 0, 1, 2 and so on have these names. */
  public static Axis named(String label, List<String> names) {
    return linear(label).of(names.stream().map(Category::named).toList());
  }

  public Axis numbered(Numbering numbering) {
    return new Axis(label, spacing, min, max, covered, traits, categories, fixed, numbering);
  }

  public Axis labelled(String label) {
    return new Axis(label, spacing, min, max, covered, traits, categories, fixed, numbering);
  }

  Axis reworded(UnaryOperator<String> change) {
    return labelled(change.apply(label))
        .of(
            categories.stream()
                .map(
                    c ->
                        new Category(
                            change.apply(c.name), c.own == null ? null : c.own.reworded(change)))
                .toList());
  }

  public Axis spaced(Spacing spacing) {
    return new Axis(label, spacing, min, max, covered, traits, categories, null, numbering);
  }

  public Axis limited(double min, double max) {
    boolean same = Double.compare(min, this.min) == 0 && Double.compare(max, this.max) == 0;
    return same
        ? this
        : new Axis(label, spacing, min, max, covered, traits, categories, null, numbering);
  }

  public Axis covering(double from, double to) {
    return new Axis(
        label, spacing, min, max, List.of(from, to), traits, categories, fixed, numbering);
  }

  public Axis with(Trait trait) {
    return with(trait, true);
  }

  public Axis with(Trait trait, boolean wanted) {
    Set<Trait> next = new HashSet<>(traits);
    if (wanted) {
      next.add(trait);
    } else {
      next.remove(trait);
    }
    return new Axis(
        label, spacing, min, max, covered, Set.copyOf(next), categories, fixed, numbering);
  }

  public Axis of(List<Category> categories) {
    return new Axis(
        label, spacing, min, max, covered, traits, List.copyOf(categories), fixed, numbering);
  }

  public Axis fixedTo(@Nullable Scale fixed) {
    return new Axis(label, spacing, min, max, covered, traits, categories, fixed, numbering);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether each category is an upright axis, as in parallel coordinates. */
  public boolean isParallel() {
    return !categories.isEmpty() && categories.get(0).own() != null;
  }
}
