/**
 * Runs a cell: its output, its errors and its interruption.
 *
 * <p>It may use the libraries and the edit package.
 */
package dev.evobook.kernel.internal.cell;
