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
}
