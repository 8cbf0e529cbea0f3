package dev.evobook.internal.bayesian;

import dev.evobook.internal.model.BoxMinimizer;
import dev.evobook.internal.problem.Domain;
import dev.evobook.internal.random.Rng;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A box of solutions, and the unit cube in which a model sees it. A choice stays its index.
 *
 * @param mixtures the indices of each group of shares
 */
@SuppressWarnings("ArrayRecordComponent")
record SearchBox(
    double[] lower, double[] upper, boolean[] whole, boolean[] choice, List<int[]> mixtures) {
  /** Solutions that differ by less than this share of the box are the same one. */
  static final double RESOLUTION = 1e-9;

  static SearchBox initial(Domain domain) {
    boolean[] whole = new boolean[domain.length()];
    boolean[] choice = new boolean[domain.length()];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = domain.kind(i) == Domain.Kind.INTEGER;
      choice[i] = domain.isChoice(i);
    }
    List<Variable> variables = domain.schema().variables();
    List<int[]> mixtures =
        variables.stream()
            .map(Variable::group)
            .filter(group -> !group.isEmpty())
            .distinct()
            .map(
                group ->
                    IntStream.range(0, whole.length)
                        .filter(i -> variables.get(i).group().equals(group))
                        .toArray())
            .toList();
    return new SearchBox(domain.initialLower(), domain.initialUpper(), whole, choice, mixtures);
  }

  int length() {
    return lower.length;
  }

  SearchBox between(double[] low, double[] high) {
    return new SearchBox(low, high, whole, choice, mixtures);
  }

  /** The part within {@code radius} of a solution, as {@link #distance} measures it. */
  SearchBox around(double[] centre, double radius) {
    double[] low = new double[length()];
    double[] high = new double[length()];
    for (int i = 0; i < length(); i++) {
      double reach = choice[i] && radius < 1 ? 0 : radius * (upper[i] - lower[i]);
      reach = whole[i] ? Math.floor(reach) : reach;
      low[i] = Math.max(lower[i], centre[i] - reach);
      high[i] = Math.min(upper[i], centre[i] + reach);
    }
    return between(low, high);
  }

  /** The largest difference in any variable, as a share of its range. */
  double distance(double[] a, double[] b) {
    double largest = 0;
    for (int i = 0; i < a.length; i++) {
      if (a[i] != b[i]) {
        largest = Math.max(largest, choice[i] ? 1 : Math.abs(a[i] - b[i]) / width(i));
      }
    }
    return largest;
  }

  /** The solution at these shares of each range; whole numbers get equal parts of it. */
  double[] at(double[] shares) {
    double[] solution = new double[length()];
    for (int i = 0; i < solution.length; i++) {
      double margin = whole[i] ? 0.5 : 0;
      solution[i] = lower[i] - margin + shares[i] * (upper[i] - lower[i] + 2 * margin);
    }
    return nearest(solution);
  }

  double[] random(Rng rng) {
    return at(IntStream.range(0, length()).mapToDouble(i -> rng.nextDouble()).toArray());
  }

  boolean isApart(double[] solution, List<double[]> others) {
    return others.stream().allMatch(other -> distance(other, solution) > RESOLUTION);
  }

  /** The solution with shares that sum to 1, so that a model sees each mixture in one place. */
  double[] normalized(double[] weights) {
    double[] solution = weights.clone();
    for (int[] mixture : mixtures) {
      double sum = Arrays.stream(mixture).mapToDouble(i -> weights[i]).sum();
      Arrays.stream(mixture)
          .forEach(i -> solution[i] = sum > 0 ? weights[i] / sum : 1.0 / mixture.length);
    }
    return solution;
  }

  /** A function of points in the cube that sees their shares normalized. */
  BoxMinimizer.Smooth onMixtures(BoxMinimizer.Smooth function) {
    if (mixtures.isEmpty()) {
      return function;
    }
    return (point, gradient) -> {
      double[] weights = fromUnit(point);
      double[] shares = normalized(weights);
      double value = function.at(toUnit(shares), gradient);
      for (int[] mixture : mixtures) {
        double sum =
            Math.max(RESOLUTION, Arrays.stream(mixture).mapToDouble(i -> weights[i]).sum());
        double along =
            Arrays.stream(mixture).mapToDouble(i -> shares[i] * gradient[i] / width(i)).sum();
        Arrays.stream(mixture).forEach(i -> gradient[i] = (gradient[i] - along * width(i)) / sum);
      }
      return value;
    };
  }

  /** The nearest solution in the box. */
  double[] nearest(double[] values) {
    double[] solution = new double[length()];
    for (int i = 0; i < solution.length; i++) {
      double value = whole[i] ? Math.rint(values[i]) : values[i];
      solution[i] = Math.max(lower[i], Math.min(upper[i], value));
    }
    return normalized(solution);
  }

  double[] toUnit(double[] solution) {
    return IntStream.range(0, length())
        .mapToDouble(i -> choice[i] ? solution[i] : (solution[i] - lower[i]) / width(i))
        .toArray();
  }

  double[] fromUnit(double[] point) {
    return IntStream.range(0, length())
        .mapToDouble(i -> choice[i] ? point[i] : lower[i] + point[i] * width(i))
        .toArray();
  }

  private double width(int i) {
    return upper[i] > lower[i] ? upper[i] - lower[i] : 1;
  }
}
