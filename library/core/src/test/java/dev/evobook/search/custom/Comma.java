package dev.evobook.search.custom;

import dev.evobook.problem.Problem;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import java.util.Arrays;
import java.util.Map;
import java.util.random.RandomGenerator;

/** A small evolution strategy whose center and step are the mean and spread of the best quarter. */
class Comma implements Strategy, Strategy.Centered {
  static final int SIZE = 24;
  static final int PARENTS = 6;
  double[] center;
  double step = 1;

  Comma(Problem problem) {
    center = start(problem);
  }

  static double[] start(Problem problem) {
    double[] lower = problem.lowerBounds();
    return Arrays.stream(lower).map(bound -> Math.max(0, bound)).toArray();
  }

  @Override
  public double[][] propose(RandomGenerator random) {
    double[][] rows = new double[SIZE][];
    Arrays.setAll(
        rows, row -> Arrays.stream(center).map(v -> v + step * random.nextGaussian()).toArray());
    return rows;
  }

  @Override
  public void learn(SolutionBatch evaluated, RandomGenerator random) {
    double[] next = new double[center.length];
    double squares = 0;
    for (Solution parent : evaluated.sorted().slice(0, PARENTS)) {
      for (int i = 0; i < next.length; i++) {
        next[i] += parent.value(i) / PARENTS;
        squares += Math.pow(parent.value(i) - center[i], 2) / PARENTS / next.length;
      }
    }
    center = next;
    step = Math.sqrt((step * step + squares) / 2);
  }

  @Override
  public Map<String, ?> status() {
    return Map.of("step", step);
  }

  @Override
  public double[] center() {
    return center;
  }

  @Override
  public void moveCenter(double[] moved) {
    center = moved;
  }

  @Override
  public void checkpoint(Fields fields) {
    center = fields.numbers("center", center);
    step = fields.number("step", step);
  }
}
