package dev.evobook.problem;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects what a builder is told about the variables, in any order, and checks that it agrees. */
final class Variables {
  private static final double DEFAULT_WIDTH = 2;

  /** Beyond this, FLOAT32 skips whole numbers. */
  private static final double LARGEST_FLOAT32_INTEGER = 1 << 24;

  private int length;
  private @Nullable List<String> names;
  private @Nullable List<Variable> declared;
  private boolean binary;
  private @Nullable Bounds hard;
  private @Nullable Bounds initial;
  private Domain.Kind kind = Domain.Kind.REAL;
  private final List<Object> integers = new ArrayList<>();

  static final class Bounds {
    private final String option;
    private final double[] lower;
    private final double[] upper;
    private final boolean perVariable;

    Bounds(String option, double[] lower, double[] upper, boolean perVariable) {
      if (lower.length != upper.length || lower.length == 0) {
        throw new IllegalArgumentException(
            option
                + " has "
                + lower.length
                + " lower and "
                + upper.length
                + " upper values: give one of each for every variable.");
      }
      for (int i = 0; i < lower.length; i++) {
        if (!(lower[i] <= upper[i])
            || lower[i] == Double.POSITIVE_INFINITY
            || upper[i] == Double.NEGATIVE_INFINITY) {
          throw new IllegalArgumentException(
              option
                  + " must go from lower to upper, but goes from "
                  + Text.number(lower[i])
                  + " to "
                  + Text.number(upper[i])
                  + (perVariable ? " for variable " + i : "")
                  + ".");
        }
      }
      this.option = option;
      this.lower = lower;
      this.upper = upper;
      this.perVariable = perVariable;
    }
  }

  void setLength(int length) {
    this.length = length;
  }

  void setNames(List<String> names) {
    if (declared != null) {
      throw new IllegalStateException(
          "The variables were declared already: give them all in one call of variables.");
    }
    this.names = names;
  }

  void declare(List<Variable> variables) {
    if (names != null) {
      throw new IllegalStateException(
          "The variables were named already: give them all in one call of variables.");
    }
    names =
        Checks.distinctNames(
            "variable", variables.stream().map(Variable::name).toArray(String[]::new));
    for (Variable variable : variables) {
      if (Collections.indexOfSubList(names, variable.group()) < 0) {
        throw new IllegalArgumentException(
            "The shares " + variable.group() + " must be given together, in that order.");
      }
    }
    declared = variables;
  }

  void setBinary() {
    setKind(Domain.Kind.INTEGER);
    binary = true;
  }

  void setHard(Bounds bounds) {
    hard = bounds;
  }

  void setInitial(Bounds bounds) {
    initial = bounds;
  }

  /** A permutation has whole numbers anyway, so it stays one. */
  void setKind(Domain.Kind kind) {
    this.kind = this.kind == Domain.Kind.PERMUTATION ? this.kind : kind;
  }

  /** Takes an index or a name. */
  void addInteger(Object variable) {
    integers.add(variable);
  }

  private List<String> names() {
    Map<String, Integer> claims = new LinkedHashMap<>();
    if (length > 0) {
      claims.put("solutionLength", length);
    }
    if (names != null) {
      claims.put("variables", names.size());
    }
    Stream.of(hard, initial)
        .filter(bounds -> bounds != null && bounds.perVariable)
        .forEach(bounds -> claims.put(bounds.option, bounds.lower.length));
    if (claims.isEmpty()) {
      throw new IllegalStateException(
          "The problem does not know how many variables it has: add .solutionLength(n) or .variables(\"a\", \"b\").");
    }
    if (new HashSet<>(claims.values()).size() > 1) {
      throw new IllegalArgumentException(
          "The options disagree on the number of variables: " + claims + ".");
    }
    return names != null ? names : Schema.numberedVariables(claims.values().iterator().next());
  }

  /** {@code schemaOf} gets the variables' names and their descriptions. */
  Domain domain(DataType type, BiFunction<List<String>, List<Variable>, Schema> schemaOf) {
    List<String> all = names();
    int count = all.size();
    HeapLimit.require(1, count, DataType.FLOAT64, 12);
    Domain.Kind[] kinds = kinds(all);
    Bounds limits = limits(count);
    double[] lower = Checks.perVariable("bounds", limits.lower, count);
    double[] upper = Checks.perVariable("bounds", limits.upper, count);
    double[] from =
        initial != null
            ? Checks.perVariable("initialBounds", initial.lower, count)
            : new double[count];
    double[] to =
        initial != null
            ? Checks.perVariable("initialBounds", initial.upper, count)
            : new double[count];
    for (int i = 0; i < count; i++) {
      if (binary) {
        lower[i] = Math.max(0, lower[i]);
        upper[i] = Math.min(1, upper[i]);
      }
      if (initial == null) {
        double[] usual = usualStart(lower[i], upper[i], type);
        from[i] = usual[0];
        to[i] = usual[1];
      } else if (from[i] < lower[i] || to[i] > upper[i]) {
        throw new IllegalArgumentException(
            "The initial bounds of "
                + all.get(i)
                + ", "
                + range(from[i], to[i])
                + ", must lie inside its hard bounds, "
                + range(lower[i], upper[i])
                + ".");
      }
      if (kinds[i] != Domain.Kind.REAL) {
        requireWholeNumbers(all.get(i), type, from[i], to[i]);
        lower[i] = Math.ceil(lower[i]);
        upper[i] = Math.floor(upper[i]);
        from[i] = Math.ceil(from[i]);
        to[i] = Math.floor(to[i]);
      }
    }
    List<Variable> described =
        declared != null
            ? declared
            : Schema.onDemand(
                count,
                i ->
                    kinds[i] == Domain.Kind.REAL
                        ? Variable.real(all.get(i), lower[i], upper[i])
                        : Variable.integer(all.get(i), lower[i], upper[i]));
    Domain domain = new Domain(schemaOf.apply(all, described), kinds, lower, upper, from, to);
    return initial == null ? domain : domain.withGivenStart();
  }

  /** The hard bounds. One as large as Double.MAX_VALUE means no limit, and gives no scale. */
  private static double[] usualStart(double lower, double upper, DataType type) {
    double vast = Domain.limit(type);
    double low = lower <= -vast && upper > -vast ? Double.NEGATIVE_INFINITY : lower;
    double high = upper >= vast && lower < vast ? Double.POSITIVE_INFINITY : upper;
    if (Double.isFinite(high - low)) {
      return new double[] {lower, upper};
    }
    // Beside a large bound, the usual width would be lost in rounding.
    double nearest = Math.abs(Math.max(low, Math.min(0, high)));
    double width = Math.max(DEFAULT_WIDTH, nearest * (type == DataType.FLOAT32 ? 1e-3 : 1e-9));
    double from = Math.max(low, Math.min(-DEFAULT_WIDTH / 2, high - width));
    return new double[] {from, Math.min(high, from + width)};
  }

  private Bounds limits(int count) {
    if (declared == null) {
      return hard != null ? hard : open(count);
    }
    if (hard != null || kind != Domain.Kind.REAL || !integers.isEmpty()) {
      throw new IllegalArgumentException(
          "Each Variable has its own range and kind: leave out bounds, integers, binary and permutation.");
    }
    return new Bounds(
        "variables",
        declared.stream().mapToDouble(Variable::lower).toArray(),
        declared.stream().mapToDouble(Variable::upper).toArray(),
        true);
  }

  private Bounds open(int count) {
    boolean permutation = kind == Domain.Kind.PERMUTATION;
    return new Bounds(
        "bounds",
        new double[] {permutation ? 0 : Double.NEGATIVE_INFINITY},
        new double[] {permutation ? count - 1 : Double.POSITIVE_INFINITY},
        false);
  }

  private Domain.Kind[] kinds(List<String> variableNames) {
    if (kind == Domain.Kind.PERMUTATION
        && (hard != null || initial != null || binary || !integers.isEmpty())) {
      throw new IllegalArgumentException(
          "A permutation orders the numbers 0 to length - 1, so it takes no bounds or integers.");
    }
    Domain.Kind[] kinds = new Domain.Kind[variableNames.size()];
    Arrays.fill(kinds, kind);
    for (int i = 0; declared != null && i < kinds.length; i++) {
      Variable.Kind own = declared.get(i).kind();
      kinds[i] =
          own == Variable.Kind.INTEGER || own == Variable.Kind.CHOICE
              ? Domain.Kind.INTEGER
              : Domain.Kind.REAL;
    }
    for (Object variable : integers) {
      int index = variable instanceof Integer given ? given : variableNames.indexOf(variable);
      if (index < 0 || index >= kinds.length) {
        throw new IllegalArgumentException(
            "integers names the variable " + variable + ", which the problem does not have.");
      }
      kinds[index] = Domain.Kind.INTEGER;
    }
    return kinds;
  }

  private static void requireWholeNumbers(String name, DataType type, double from, double to) {
    if (Math.ceil(from) > Math.floor(to)) {
      throw new IllegalArgumentException(
          "The variable "
              + name
              + " is an integer, but there is none from "
              + range(from, to)
              + ".");
    }
    if (type == DataType.FLOAT32 && Math.max(-from, to) > LARGEST_FLOAT32_INTEGER) {
      throw new IllegalArgumentException(
          "FLOAT32 cannot hold every integer from "
              + range(from, to)
              + ", the range of "
              + name
              + ": use FLOAT64.");
    }
  }

  private static String range(double from, double to) {
    return Text.number(from) + " to " + Text.number(to);
  }
}
