/**
 * Searchers that move one point, and the statistics of a least-squares fit.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.local;
