/**
 * Searchers that evolve a population: DE, the GA, CoSyNE, NSGA-II and NSGA-III.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.population;
