/**
 * Runs a search under a view that updates.
 *
 * <p>It may use the core, charts and the explorer.
 */
package dev.evobook.live;
