/**
 * A problem's workings: where solutions may lie, and how a batch is evaluated.
 *
 * <p>It may use the layers below it, and the public batches, hooks and comparisons.
 */
package dev.evobook.internal.problem;
