package dev.evobook.search.diversity;

import dev.evobook.internal.batch.Rows;
import dev.evobook.internal.call.Outputs;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.search.Generation;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One axis of the grid.
 *
 * @param function null if the feature is the variable or the output of its name
 * @param logarithmic whether the bins have equal ratios, and not equal widths
 */
record Feature(
    String name,
    @Nullable UserFunction function,
    double low,
    double high,
    int bins,
    boolean logarithmic) {
  private static final int USUAL_BINS = 20;

  Feature {
    if (Checks.present("A feature's name", name).isBlank()) {
      throw new IllegalArgumentException("A feature's name must not be blank.");
    }
    Checks.atLeast("The number of bins of \"" + name + "\"", bins, 1);
    if (!(low < high) || Double.isInfinite(high - low)) {
      throw new IllegalArgumentException(
          "The feature \""
              + name
              + "\" needs a finite range with the low end first, but has "
              + Text.number(low)
              + " to "
              + Text.number(high)
              + ".");
    }
  }

  /** The first two variables. */
  static List<Feature> usual(Domain domain) {
    return domain.schema().variableNames().stream()
        .limit(2)
        .map(name -> ofVariable(domain, name, USUAL_BINS))
        .toList();
  }

  /** Spans the variable's bounds, or its initial bounds where it has none. */
  static Feature ofVariable(Domain domain, String name, int bins) {
    List<String> names = domain.schema().variableNames();
    int index = names.indexOf(Checks.present("The variable's name", name));
    if (index < 0) {
      throw new IllegalArgumentException(
          "The problem has no variable \""
              + name
              + "\"; its variables start with "
              + names.subList(0, Math.min(10, names.size()))
              + ". For an output give its range too, and for any other feature a function and its range.");
    }
    double low =
        Double.isFinite(domain.lower()[index])
            ? domain.lower()[index]
            : domain.initialLower()[index];
    double high =
        Double.isFinite(domain.upper()[index])
            ? domain.upper()[index]
            : domain.initialUpper()[index];
    Variable variable = domain.schema().variables().get(index);
    boolean stepped = variable.kind() == Variable.Kind.STEPPED;
    if (domain.kind(index) == Domain.Kind.REAL && !stepped && low < high) {
      return new Feature(name, null, low, high, bins, variable.kind() == Variable.Kind.LOG);
    }
    // Each value lies in the middle of its bin, and no bin is out of reach.
    double step = stepped ? variable.step() : 1;
    int values = (int) Math.min(bins, Math.rint((high - low) / step) + 1);
    return new Feature(name, null, low - step / 2, high + step / 2, values, false);
  }

  /** A variable or an output, over that range. */
  static Feature named(Domain domain, String name, double low, double high, int bins) {
    int index = domain.schema().variableNames().indexOf(Checks.present("A feature's name", name));
    boolean log = index >= 0 && domain.schema().variables().get(index).kind() == Variable.Kind.LOG;
    if (log) {
      Checks.positive("The low end of the log variable \"" + name + "\" as a feature", low);
    }
    return new Feature(name, null, low, high, bins, log);
  }

  static Cells gridOf(List<Feature> features) {
    return new Cells(
        features.stream().mapToInt(Feature::bins).toArray(),
        features.stream()
            .flatMapToDouble(feature -> DoubleStream.of(feature.low, feature.high))
            .toArray(),
        features.stream().mapToInt(feature -> feature.logarithmic ? 1 : 0).toArray());
  }

  /** This feature of each row; {@code seeds} are those of the rows' random streams. */
  Matrix measure(Evaluation evaluation, Generation generation, long[] seeds, long step) {
    Matrix values = generation.evaluated().values();
    if (function != null) {
      return call(evaluation, values, seeds, step);
    }
    int variable = evaluation.schema().variableNames().indexOf(name);
    if (variable >= 0) {
      return values.column(variable);
    }
    requireOutput(generation.rows());
    return generation.output(name);
  }

  /** The feature's function on rows in users' units. */
  Matrix call(Evaluation evaluation, Matrix values, long[] seeds, long step) {
    return evaluation.measure(
        "The feature \"" + name + "\"", Objects.requireNonNull(function), 1, values, seeds, step);
  }

  private void requireOutput(Rows rows) {
    for (int row = 0; !rows.schema().objectiveNames().contains(name) && row < rows.size(); row++) {
      Outputs outputs = rows.details(row).outputs();
      if (!outputs.has(name) && !Double.isNaN(rows.eval(row, 0))) {
        throw new IllegalArgumentException(
            "The feature \""
                + name
                + "\" is neither a variable nor an output; "
                + (outputs.names().isEmpty()
                    ? "a solution has no outputs. Return them from Problem.simulate, or give the feature a function."
                    : "the outputs are " + outputs.names() + "."));
      }
    }
  }

  /** As it is typed, for the notice that a restore replaces it. */
  @Override
  public String toString() {
    return '"' + name + "\", " + Text.number(low) + ", " + Text.number(high) + ", " + bins;
  }
}
