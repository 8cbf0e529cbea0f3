/**
 * Violations, penalties and barriers, which turn a comparison into a cost.
 *
 * <p>It may use the support and memory layers alone.
 */
package dev.evobook.constraint;
