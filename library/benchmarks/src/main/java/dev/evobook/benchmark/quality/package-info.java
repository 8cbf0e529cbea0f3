/**
 * Measures what the searchers find for a number of evaluations.
 *
 * <p>It may use every other module, and is not shipped.
 */
package dev.evobook.benchmark.quality;
