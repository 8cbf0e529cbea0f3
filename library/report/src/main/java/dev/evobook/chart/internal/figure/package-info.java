/**
 * The description of a figure: panels, axes, series, fields and the theme.
 *
 * <p>It may use the surface package alone.
 */
package dev.evobook.chart.internal.figure;
