/**
 * Searchers that adapt a Gaussian: CMA-ES, SNES, XNES, PGPE and CEM.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.distribution;
