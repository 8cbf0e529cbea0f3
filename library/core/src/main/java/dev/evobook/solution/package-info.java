/**
 * Solutions and batches of them, as users see them.
 *
 * <p>It may use the layers up to {@code internal.batch}.
 */
package dev.evobook.solution;
