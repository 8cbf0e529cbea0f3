package dev.evobook.problem.internal;

import dev.evobook.constraint.Comparison;
import dev.evobook.internal.evaluation.Callee;

/** A declared constraint. Its function's result is compared with a number. */
public record Declared(
    String name, Callee function, Comparison comparison, double rhs, double tolerance) {
  /** Above 0 the violation, and otherwise minus the slack; NaN stays NaN. */
  double excess(double lhs) {
    double excess = comparison == Comparison.AT_LEAST ? rhs - lhs : lhs - rhs;
    if (comparison == Comparison.EQUAL) {
      excess = Math.abs(excess);
    }
    return excess > tolerance ? excess : excess - tolerance;
  }
}
