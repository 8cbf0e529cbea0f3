/**
 * CMA-ES. {@code Cma} is the algorithm, and {@code CmaRuns} puts it on the loop with bounds and
 * restarts.
 *
 * <p>It may use the layers below it, and the rankers.
 */
package dev.evobook.internal.cma;
