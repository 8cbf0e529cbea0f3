package dev.evobook.study;

import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a study's results need to know of a problem. They outlive the problem itself. */
record Subject(
    String name,
    int length,
    Sense sense,
    OptionalDouble optimum,
    long budget,
    @Nullable BbobNumbers bbob) {
  /** Which of COCO's functions and instances a problem is. */
  record BbobNumbers(int function, int instance) {}

  /** A problem as it was added to a study. */
  record Entry(Problem problem, OptionalDouble optimum) {}

  /** Turns a value into one for which lower is better, and back. */
  double cost(double value) {
    return sense == Sense.MIN ? value : -value;
  }

  /** Whether this is the name that a problem has when it is given none. */
  boolean isUnnamed() {
    return name.matches("problem( \\d+)?");
  }

  boolean isSolved(double cost, double precision) {
    return optimum.isPresent() && cost - cost(optimum.getAsDouble()) <= precision;
  }

  /**
   * The one rule by which results are compared; lower is better. Solved ones are negative, in the
   * order of their runtimes, and the others are in the order of their final costs.
   */
  double standing(double finalCost, double runtime, double precision) {
    return isSolved(finalCost, precision) ? -1 / runtime : finalCost - cost(optimum.orElse(0));
  }
}
