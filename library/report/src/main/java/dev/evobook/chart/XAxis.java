package dev.evobook.chart;

/**
 * What the course of a search is plotted against; see {@link Chart#withXAxis}.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * Charts.convergence(snes).withXAxis(XAxis.EVALUATIONS);
 * }</pre>
 */
public enum XAxis {
  /** The number of the step. */
  STEPS,
  /** The number of solutions evaluated so far. */
  EVALUATIONS,
  /** The time that the search has run. */
  SECONDS
}
