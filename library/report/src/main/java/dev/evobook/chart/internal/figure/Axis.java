package dev.evobook.chart.internal.figure;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
    @Nullable Scale fixed) {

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
    REVERSED
  }

  /** A named position. With finite ends it is an upright axis of its own, from low to high. */
  public record Category(String name, double low, double high) {
    public static Category named(String name) {
      return new Category(name, Double.NaN, Double.NaN);
    }
  }

  /** An axis that is logarithmic where that helps. */
  public static Axis auto(String label) {
    return new Axis(
        label, Spacing.AUTO, Double.NaN, Double.NaN, List.of(), Set.of(), List.of(), null);
  }

  public static Axis linear(String label) {
    return auto(label).spaced(Spacing.LINEAR);
  }

  public Axis labelled(String label) {
    return new Axis(label, spacing, min, max, covered, traits, categories, fixed);
  }

  public Axis spaced(Spacing spacing) {
    return new Axis(label, spacing, min, max, covered, traits, categories, null);
  }

  public Axis limited(double min, double max) {
    boolean same = Double.compare(min, this.min) == 0 && Double.compare(max, this.max) == 0;
    return same ? this : new Axis(label, spacing, min, max, covered, traits, categories, null);
  }

  public Axis covering(double from, double to) {
    return new Axis(label, spacing, min, max, List.of(from, to), traits, categories, fixed);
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
    return new Axis(label, spacing, min, max, covered, Set.copyOf(next), categories, fixed);
  }

  public Axis of(List<Category> categories) {
    return new Axis(label, spacing, min, max, covered, traits, List.copyOf(categories), fixed);
  }

  public Axis fixedTo(@Nullable Scale fixed) {
    return new Axis(label, spacing, min, max, covered, traits, categories, fixed);
  }

  public boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether each category is an upright axis, as in parallel coordinates. */
  public boolean isParallel() {
    return !categories.isEmpty() && !Double.isNaN(categories.get(0).low());
  }
}
