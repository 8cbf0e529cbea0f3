package dev.evobook.search.diversity;

import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.problem.Evaluation;
import dev.evobook.internal.support.Checks;
import dev.evobook.internal.support.Text;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One axis of the grid.
 *
 * @param function null if the feature is the variable of its name
 */
record Feature(String name, @Nullable UserFunction function, double low, double high, int bins) {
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
              + ". For any other feature give a function and its range.");
    }
    double low =
        Double.isFinite(domain.lower()[index])
            ? domain.lower()[index]
            : domain.initialLower()[index];
    double high =
        Double.isFinite(domain.upper()[index])
            ? domain.upper()[index]
            : domain.initialUpper()[index];
    if (domain.kind(index) == Domain.Kind.REAL && low < high) {
      return new Feature(name, null, low, high, bins);
    }
    // Whole numbers lie in the middle of their bins, and no bin is out of reach.
    return new Feature(name, null, low - 0.5, high + 0.5, (int) Math.min(bins, high - low + 1));
  }

  static Cells gridOf(List<Feature> features) {
    return new Cells(
        features.stream().mapToInt(Feature::bins).toArray(),
        features.stream()
            .flatMapToDouble(feature -> DoubleStream.of(feature.low, feature.high))
            .toArray());
  }

  /** This feature of each row; {@code seeds} are those of the rows' random streams. */
  Matrix measure(Evaluation evaluation, Matrix values, long[] seeds, long step) {
    if (function != null) {
      return evaluation.measure("The feature \"" + name + "\"", function, 1, values, seeds, step);
    }
    return values.column(evaluation.schema().variableNames().indexOf(name));
  }
}
