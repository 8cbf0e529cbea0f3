package dev.evobook.internal.bayesian;

import dev.evobook.constraint.Comparison;
import dev.evobook.internal.batch.ConstraintRule;

/** The constraint of that index, and the values that it allows. */
record Limit(int index, ConstraintRule rule) {
  double low() {
    return rule.comparison() == Comparison.AT_MOST
        ? Double.NEGATIVE_INFINITY
        : rule.limit() - rule.tolerance();
  }

  double high() {
    return rule.comparison() == Comparison.AT_LEAST
        ? Double.POSITIVE_INFINITY
        : rule.limit() + rule.tolerance();
  }

  /** Stands in for the value where only a violation was told. */
  double valueFor(double excess) {
    return rule.limit() + (rule.comparison() == Comparison.AT_LEAST ? -excess : excess);
  }
}
