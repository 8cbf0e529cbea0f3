/**
 * The searcher that chooses and combines the others. {@code Portfolio} says which suit a problem,
 * and {@code Schedule} gives them their turns.
 *
 * <p>It may use the internal layers and the other searchers.
 */
package dev.evobook.search.auto;
