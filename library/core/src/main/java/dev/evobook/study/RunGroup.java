package dev.evobook.study;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One searcher's runs on one problem. */
record RunGroup(Subject subject, List<Run> runs) {
  private static final int GRID_POINTS = 200;

  Curve quantile(double level) {
    double[] grid = grid();
    return new Curve(grid, DoubleStream.of(grid).map(count -> quantileAt(count, level)).toArray());
  }

  /** Each run's {@link Subject#standing}. */
  double[] standings(double precision) {
    return runs.stream().mapToDouble(run -> run.standing(precision)).toArray();
  }

  /** The {@link Subject#standing} of the median curve, which is what a figure shows. */
  double standing(double precision) {
    double last = subject.cost(quantileAt((double) subject.budget(), 0.5));
    return subject.standing(last, solvedAt(precision), precision);
  }

  /** When the median curve comes within a precision of the optimum; infinite if never. */
  double solvedAt(double precision) {
    double[] counts = improvements().sorted().toArray();
    int low = 0;
    for (int high = counts.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (subject.isSolved(subject.cost(quantileAt(counts[middle], 0.5)), precision)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low < counts.length ? counts[low] : Double.POSITIVE_INFINITY;
  }

  private double quantileAt(double count, double level) {
    return Statistics.quantile(
        runs.stream().mapToDouble(run -> subject.cost(run.costAt(count))).toArray(), level);
  }

  private DoubleStream improvements() {
    return runs.stream().flatMapToDouble(run -> DoubleStream.of(run.improvements().evaluations()));
  }

  private double[] grid() {
    long budget = subject.budget();
    return improvements().min().stream()
        .flatMap(
            first ->
                IntStream.range(0, GRID_POINTS)
                    .mapToDouble(i -> i / (GRID_POINTS - 1.0))
                    .flatMap(
                        t ->
                            DoubleStream.of(
                                first + t * (budget - first), first * Math.pow(budget / first, t))))
        .map(Math::rint)
        .sorted()
        .distinct()
        .toArray();
  }
}
