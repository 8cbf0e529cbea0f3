package dev.evobook.variable;

import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Decimals;
import dev.evobook.internal.support.Text;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A named variable of a problem. Functions, tables and charts see it in its own units; a choice is
 * held as its index from 0.
 *
 * <pre>{@code
 * Problem.minimize(Fitness.plain(x -> x[0] * x[1] + x[2]))
 *     .variables(
 *         Variable.real("width", 10, 200).unit("mm").start(50),
 *         Variable.log("rate", 1e-6, 1),
 *         Variable.choice("material", "steel", "aluminium"))
 *     .build();
 * }</pre>
 */
public final class Variable {
  private static final double MOST_STEPS = 1e15;

  private final String name;
  private final Kind kind;
  private final double lower;
  private final double upper;
  private final double step;

  /** A choice's options, or the names of all shares of one whole. */
  private final List<String> names;

  private final String unit;

  /** None, one, or one for each share of a whole. */
  private final List<Double> start;

  /** The kinds of variable. */
  public enum Kind {
    /** Any number in a range. */
    REAL,
    /** A positive number that is searched by ratios. */
    LOG,
    /** A whole number. */
    INTEGER,
    /** The lower bound plus a whole number of steps. */
    STEPPED,
    /** One of some names, which have no order. */
    CHOICE,
    /** One of some numbers from 0 to 1 that sum to 1. */
    SHARE
  }

  private Variable(
      String name,
      Kind kind,
      double lower,
      double upper,
      double step,
      List<String> names,
      String unit,
      List<Double> start) {
    this.name = name;
    this.kind = kind;
    this.lower = lower;
    this.upper = upper;
    this.step = step;
    this.names = names;
    this.unit = unit;
    this.start = start;
  }

  /**
   * Any number from {@code lower} to {@code upper}. An infinity leaves a side open.
   *
   * @throws IllegalArgumentException if the name is blank or the range is empty
   */
  public static Variable real(String name, double lower, double upper) {
    return of(name, Kind.REAL, lower, upper, 0, List.of());
  }

  /**
   * A number whose range spans decades: each factor of ten gets as much attention as any other.
   *
   * @throws IllegalArgumentException unless both bounds are finite and above 0
   */
  public static Variable log(String name, double lower, double upper) {
    Checks.positive("The lower bound of the log variable \"" + name + "\"", lower);
    Checks.positive("The upper bound of the log variable \"" + name + "\"", upper);
    return of(name, Kind.LOG, lower, upper, 0, List.of());
  }

  /**
   * A whole number from {@code lower} to {@code upper}, both included.
   *
   * @throws IllegalArgumentException if the range holds no whole number
   */
  public static Variable integer(String name, double lower, double upper) {
    if (lower <= upper && Math.ceil(lower) > Math.floor(upper)) {
      throw new IllegalArgumentException(
          "The variable \""
              + name
              + "\" is an integer, but there is none from "
              + Text.number(lower)
              + " to "
              + Text.number(upper)
              + ".");
    }
    return of(name, Kind.INTEGER, Math.ceil(lower) + 0.0, Math.floor(upper), 1, List.of());
  }

  /**
   * One of {@code lower}, {@code lower + step} and so on, as far as {@code upper}.
   *
   * @throws IllegalArgumentException unless the step is above 0 and fits into the finite range
   */
  public static Variable stepped(String name, double lower, double upper, double step) {
    of(name, Kind.STEPPED, lower, upper, step, List.of());
    Checks.positive("The step of \"" + name + "\"", step);
    double steps = Math.floor((upper - lower) / step + 1e-9);
    if (!(steps <= MOST_STEPS) || (steps == 0 && lower < upper)) {
      throw new IllegalArgumentException(
          "The step of \""
              + name
              + "\", "
              + Text.number(step)
              + ", must fit from 1 to 1e15 times into its range, "
              + Text.number(lower)
              + " to "
              + Text.number(upper)
              + ".");
    }
    return of(name, Kind.STEPPED, lower, Decimals.stepped(lower, step, steps), step, List.of());
  }

  /**
   * One of some names, which have no order.
   *
   * @throws IllegalArgumentException if there is none, or one is blank or given twice
   */
  public static Variable choice(String name, String... choices) {
    return of(
        name,
        Kind.CHOICE,
        0,
        Math.max(0, choices.length - 1),
        1,
        Checks.distinctNames("choice", choices));
  }

  /**
   * Several variables from 0 to 1 that always sum to 1, such as the parts of a mixture.
   *
   * @throws IllegalArgumentException with fewer than two names, or if one is blank or given twice
   */
  public static Variable shares(String... names) {
    Checks.atLeast("The number of shares", names.length, 2);
    List<String> parts = Checks.distinctNames("share", names);
    return of(String.join(" + ", parts), Kind.SHARE, 0, 1, 0, parts);
  }

  /** This variable with a unit, which labels show. */
  public Variable unit(String unit) {
    return new Variable(
        name, kind, lower, upper, step, names, Checks.present("The unit", unit), start);
  }

  /**
   * This variable with the value at which a search starts; shares take one value each.
   *
   * @throws IllegalArgumentException if the variable cannot have that value
   */
  public Variable start(double... values) {
    String what = "The start of \"" + name + "\"";
    int count = isWhole() ? names.size() : 1;
    if (values.length != count) {
      throw new IllegalArgumentException(
          what + " needs " + Text.count(count, "value") + ", but got " + values.length + ".");
    }
    for (double value : Checks.finite(what, values)) {
      double steps = step > 0 ? (value - (kind == Kind.STEPPED ? lower : 0)) / step : 0;
      if (Math.abs(steps - Math.rint(steps)) > 1e-9) {
        throw new IllegalArgumentException(
            what
                + ", "
                + Text.number(value)
                + ", lies between its steps of "
                + Text.number(step)
                + ".");
      }
      Checks.between(what, value, lower, upper);
    }
    if (isWhole() && Math.abs(Arrays.stream(values).sum() - 1) > 1e-9) {
      throw new IllegalArgumentException(
          what + " must sum to 1, but is " + Text.preview(values) + ".");
    }
    return new Variable(
        name, kind, lower, upper, step, names, unit, Arrays.stream(values).boxed().toList());
  }

  /**
   * This choice with the option at which a search starts.
   *
   * @throws IllegalArgumentException if it has no such option
   */
  public Variable start(String choice) {
    if (!choices().contains(choice)) {
      throw new IllegalArgumentException(
          "\""
              + name
              + "\" has no choice \""
              + choice
              + "\""
              + (kind == Kind.CHOICE ? ": choose from " + names + "." : ": give it a number."));
    }
    return start(names.indexOf(choice));
  }

  /** The value at which a search starts, if one was given. */
  public OptionalDouble startingValue() {
    return start.size() == 1 ? OptionalDouble.of(start.get(0)) : OptionalDouble.empty();
  }

  /** The name. */
  public String name() {
    return name;
  }

  /** The kind. */
  public Kind kind() {
    return kind;
  }

  /** The least value; minus infinity if there is none. */
  public double lower() {
    return lower;
  }

  /** The greatest value; infinity if there is none. */
  public double upper() {
    return upper;
  }

  /** The distance between neighbouring values; 0 if there are no steps. */
  public double step() {
    return step;
  }

  /** A choice's options, by index; empty for the other kinds. */
  public List<String> choices() {
    return kind == Kind.CHOICE ? names : List.of();
  }

  /**
   * The names of the shares that sum to 1 with this one, its own included; empty for other kinds.
   */
  public List<String> group() {
    return kind == Kind.SHARE ? names : List.of();
  }

  /** What a problem gets for this variable: each of the {@link #shares}, or else itself alone. */
  public List<Variable> parts() {
    return !isWhole()
        ? List.of(this)
        : IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    new Variable(
                        names.get(i),
                        kind,
                        0,
                        1,
                        0,
                        names,
                        unit,
                        start.isEmpty() ? start : List.of(start.get(i))))
            .toList();
  }

  /** The unit; empty if there is none. */
  public String unit() {
    return unit;
  }

  /** The name with the unit in brackets, as on an axis. */
  public String label() {
    return unit.isEmpty() ? name : name + " (" + unit + ")";
  }

  /** A value as text: the name of a choice, or else the number in full. */
  public String format(double value) {
    return kind == Kind.CHOICE && value == Math.rint(value) && value >= 0 && value <= upper
        ? names.get((int) value)
        : Text.number(value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Variable that && fields().equals(that.fields());
  }

  @Override
  public int hashCode() {
    return fields().hashCode();
  }

  @Override
  public String toString() {
    String range = Text.number(lower) + " to " + Text.number(upper);
    return label()
        + ": "
        + switch (kind) {
          case REAL -> range;
          case LOG -> range + ", by ratios";
          case INTEGER -> "a whole number from " + range;
          case STEPPED -> range + " in steps of " + Text.number(step);
          case CHOICE -> "one of " + String.join(", ", names);
          case SHARE -> "a share of " + String.join(" + ", names);
        };
  }

  private List<Object> fields() {
    return List.of(name, kind, lower, upper, step, names, unit, start);
  }

  private boolean isWhole() {
    return kind == Kind.SHARE && !names.contains(name);
  }

  private static Variable of(
      String name, Kind kind, double lower, double upper, double step, List<String> names) {
    Checks.distinctNames("variable", name);
    if (!(lower <= upper)
        || lower == Double.POSITIVE_INFINITY
        || upper == Double.NEGATIVE_INFINITY) {
      throw new IllegalArgumentException(
          "The variable \""
              + name
              + "\" must go from lower to upper, but goes from "
              + Text.number(lower)
              + " to "
              + Text.number(upper)
              + ".");
    }
    return new Variable(name, kind, lower, upper, step, names, "", List.of());
  }
}
