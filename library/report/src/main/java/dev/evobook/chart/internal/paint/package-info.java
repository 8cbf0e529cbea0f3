/**
 * Lays a figure out and paints it.
 *
 * <p>It may use the figure and surface packages.
 */
package dev.evobook.chart.internal.paint;
