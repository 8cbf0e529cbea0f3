/**
 * The models and the reasoning behind an analysis. Start reading at {@code Inquiry}.
 *
 * <p>It may use the core, and knows nothing of charts.
 */
package dev.evobook.analysis.internal;
