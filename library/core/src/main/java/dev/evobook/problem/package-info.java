/**
 * Problems: a fitness function, its variables and its constraints.
 *
 * <p>It may use the layers up to {@code internal.problem}, and knows no searcher.
 */
package dev.evobook.problem;
