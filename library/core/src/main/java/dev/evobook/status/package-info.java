/**
 * What a searcher reports: its status now, and its history.
 *
 * <p>It may use the layers up to {@code internal.history}.
 */
package dev.evobook.status;
