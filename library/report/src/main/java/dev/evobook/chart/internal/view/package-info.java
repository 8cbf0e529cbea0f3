/**
 * Turns a history, a population or a study into a figure.
 *
 * <p>It may use the core, and the figure and surface packages.
 */
package dev.evobook.chart.internal.view;
