/**
 * Keeping and freeing NDArrays by hand.
 *
 * <p>It may use the memory layer alone.
 */
package dev.evobook.memory;
