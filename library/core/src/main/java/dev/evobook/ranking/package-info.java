/**
 * Rankers, which turn fitnesses into weights, and the direction of an objective.
 *
 * <p>It may use the layers up to {@code internal.matrix}.
 */
package dev.evobook.ranking;
