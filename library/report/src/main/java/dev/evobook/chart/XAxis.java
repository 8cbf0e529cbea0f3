package dev.evobook.chart;

/** What the course of a search is plotted against; see {@link Chart#withXAxis}. */
public enum XAxis {
  /** The number of the step. */
  STEPS,
  /** The number of solutions evaluated so far. */
  EVALUATIONS,
  /** The time that the search has run. */
  SECONDS
}
