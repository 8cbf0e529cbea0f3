/**
 * The supertype of {@code Fitness}, which keeps this name so that compiled programs still link.
 *
 * <p>It uses no other package.
 */
package dev.evobook.internal.evaluation;
