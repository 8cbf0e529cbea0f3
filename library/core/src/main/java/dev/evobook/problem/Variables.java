package dev.evobook.problem;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.batch.Schema;
import dev.evobook.internal.matrix.HeapLimit;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Collects what a builder is told about the variables, in any order, and checks that it agrees. */
final class Variables {
  private static final double DEFAULT_WIDTH = 2;

  /** Beyond this, FLOAT32 skips whole numbers. */
  private static final double LARGEST_FLOAT32_INTEGER = 1 << 24;

  private int length;
  private @Nullable List<String> names;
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
    this.names = names;
  }

  void setHard(Bounds bounds) {
    hard = bounds;
  }

  void setInitial(Bounds bounds) {
    initial = bounds;
  }

  void setKind(Domain.Kind kind) {
    this.kind = kind;
  }

  /** Takes an index or a name. */
  void addInteger(Object variable) {
    integers.add(variable);
  }

  List<String> names() {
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

  Domain domain(Schema schema) {
    int count = schema.length();
    HeapLimit.require(1, count, DataType.FLOAT64, 12);
    Domain.Kind[] kinds = kinds(schema.variableNames());
    Bounds limits = hard != null ? hard : open(count);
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
      if (initial == null) {
        boolean closed = Double.isFinite(upper[i] - lower[i]);
        from[i] =
            closed
                ? lower[i]
                : Math.max(lower[i], Math.min(-DEFAULT_WIDTH / 2, upper[i] - DEFAULT_WIDTH));
        to[i] = closed ? upper[i] : Math.min(upper[i], from[i] + DEFAULT_WIDTH);
      } else if (from[i] < lower[i] || to[i] > upper[i]) {
        throw new IllegalArgumentException(
            "The initial bounds of "
                + schema.variableNames().get(i)
                + ", "
                + range(from[i], to[i])
                + ", must lie inside its hard bounds, "
                + range(lower[i], upper[i])
                + ".");
      }
      if (kinds[i] != Domain.Kind.REAL) {
        requireWholeNumbers(schema, i, from[i], to[i]);
        lower[i] = Math.ceil(lower[i]);
        upper[i] = Math.floor(upper[i]);
        from[i] = Math.ceil(from[i]);
        to[i] = Math.floor(to[i]);
      }
    }
    return new Domain(schema, kinds, lower, upper, from, to);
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
        && (hard != null || initial != null || !integers.isEmpty())) {
      throw new IllegalArgumentException(
          "A permutation orders the numbers 0 to length - 1, so it takes no bounds or integers.");
    }
    Domain.Kind[] kinds = new Domain.Kind[variableNames.size()];
    Arrays.fill(kinds, kind);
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

  private static void requireWholeNumbers(Schema schema, int variable, double from, double to) {
    String name = schema.variableNames().get(variable);
    if (Math.ceil(from) > Math.floor(to)) {
      throw new IllegalArgumentException(
          "The variable "
              + name
              + " is an integer, but there is none from "
              + range(from, to)
              + ".");
    }
    if (schema.dataType() == DataType.FLOAT32 && Math.max(-from, to) > LARGEST_FLOAT32_INTEGER) {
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
