/**
 * Reads XChart's own chart objects as figures. XChart cannot paint them for a paper itself: it
 * draws text as outlines, and needs the machine's fonts.
 *
 * <p>It may use the figure and surface packages.
 */
package dev.evobook.chart.internal.xchart;
