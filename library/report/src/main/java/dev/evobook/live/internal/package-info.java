/**
 * The screens on which a live view is shown.
 *
 * <p>It may use charts.
 */
package dev.evobook.live.internal;
