package dev.evobook.internal.problem;

import dev.evobook.constraint.Comparison;
import dev.evobook.internal.call.UserFunction;
import dev.evobook.internal.matrix.Matrix;

/** A declared constraint. Its function's result is compared with a number. */
public record DeclaredConstraint(
    String name, UserFunction function, Comparison comparison, double rhs, double tolerance) {
  /** Above 0 the violation, and otherwise minus the slack; NaN stays NaN. */
  Matrix excess(Matrix lhs) {
    Matrix excess =
        switch (comparison) {
          case AT_LEAST -> lhs.backend().row(rhs).sub(lhs);
          case AT_MOST -> lhs.sub(rhs);
          case EQUAL -> lhs.sub(rhs).abs();
        };
    return excess.greater(tolerance).select(excess, excess.sub(tolerance));
  }
}
