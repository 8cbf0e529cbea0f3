/**
 * Measures the time of a step.
 *
 * <p>It may use every other module, and is not shipped.
 */
package dev.evobook.benchmark.speed;
