package dev.evobook.ranking;

/**
 * The direction of an objective.
 *
 * <pre>{@code
 * Problem.of(List.of(Sense.MIN, Sense.MAX), Fitness.plainVector(x -> x)).solutionLength(2).build();
 * }</pre>
 */
public enum Sense {
  /** Lower is better. */
  MIN,
  /** Higher is better. */
  MAX
}
