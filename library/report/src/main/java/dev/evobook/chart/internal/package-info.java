/**
 * Writing a picture to a file.
 *
 * <p>It knows nothing of how the picture was drawn.
 */
package dev.evobook.chart.internal;
