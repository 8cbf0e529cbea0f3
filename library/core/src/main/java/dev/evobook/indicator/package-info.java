/**
 * Measures of how good a Pareto front is, and the choice of one solution from it.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.indicator;
