package dev.evobook.internal.bayesian;

import java.util.Arrays;
import java.util.Comparator;

/**
 * An evaluated solution.
 *
 * @param cost the fitness, negated where higher is better; not finite if the evaluation failed
 * @param violation the sum of the constraints' violations
 * @param constrained the value that each constraint limits
 */
@SuppressWarnings("ArrayRecordComponent")
record Observation(double[] solution, double cost, double violation, double[] constrained) {
  static final Comparator<Observation> BEST_FIRST =
      Comparator.comparing((Observation o) -> !o.succeeded())
          .thenComparing(o -> !o.isInformative())
          .thenComparingDouble(Observation::violation)
          .thenComparingDouble(Observation::cost);

  boolean succeeded() {
    return Double.isFinite(cost) && Double.isFinite(violation);
  }

  /** A failed evaluation may still have measured the constraints. */
  boolean isInformative() {
    return succeeded() || (violation > 0 && Double.isFinite(violation));
  }

  Observation at(double[] other) {
    return new Observation(other, cost, violation, constrained);
  }

  boolean repeats(Observation other) {
    return Double.compare(cost, other.cost) == 0 && Arrays.equals(solution, other.solution);
  }
}
