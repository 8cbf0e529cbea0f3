/**
 * The one loop that every searcher runs, with its hooks, stopping conditions and checkpoints.
 *
 * <p>It may use the layers up to {@code internal.search}, and knows no particular algorithm.
 */
package dev.evobook.search;
