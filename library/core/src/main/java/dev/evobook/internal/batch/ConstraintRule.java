package dev.evobook.internal.batch;

import dev.evobook.constraint.Comparison;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.support.Text;

/**
 * What a constraint demands of a number.
 *
 * @param output the name under which that number is among a solution's outputs
 */
public record ConstraintRule(
    String name,
    Source source,
    String output,
    Comparison comparison,
    double limit,
    double tolerance) {
  /** Where the number comes from. */
  public enum Source {
    /** A function of its own. */
    FUNCTION,
    /** The simulation. */
    OUTPUT,
    /** A test before the evaluation, which gives 1 where it fails and otherwise 0. */
    REQUIREMENT
  }

  public static ConstraintRule requirement(String name) {
    return new ConstraintRule(name, Source.REQUIREMENT, name, Comparison.AT_MOST, 0, 0);
  }

  /** Above 0 the violation, and otherwise minus the slack; NaN stays NaN. */
  public Matrix excess(Matrix lhs) {
    Matrix excess =
        switch (comparison) {
          case AT_LEAST -> lhs.backend().row(limit).sub(lhs);
          case AT_MOST -> lhs.sub(limit);
          case EQUAL -> lhs.sub(limit).abs();
        };
    return excess.greater(tolerance).select(excess, excess.sub(tolerance));
  }

  public double excess(double lhs) {
    return excess(Backend.host().row(lhs)).at(0);
  }

  /** As in {@code <= 1}. */
  public String demand() {
    String symbol =
        switch (comparison) {
          case AT_LEAST -> ">= ";
          case AT_MOST -> "<= ";
          case EQUAL -> "== ";
        };
    return source == Source.REQUIREMENT ? "required" : symbol + Text.number(limit);
  }

  @Override
  public String toString() {
    return name + " " + demand() + (tolerance > 0 ? " within " + Text.number(tolerance) : "");
  }
}
