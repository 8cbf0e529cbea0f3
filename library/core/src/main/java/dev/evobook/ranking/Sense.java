package dev.evobook.ranking;

/** The direction of an objective. */
public enum Sense {
  /** Lower is better. */
  MIN,
  /** Higher is better. */
  MAX
}
