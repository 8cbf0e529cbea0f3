/**
 * Draws shapes and text as PDF, SVG, EPS, PNG or GIF.
 *
 * <p>It uses no other chart package.
 */
package dev.evobook.chart.internal.surface;
