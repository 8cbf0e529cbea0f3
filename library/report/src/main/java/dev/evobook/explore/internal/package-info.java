/**
 * What makes an explorer's page. A source becomes a {@code RowSet}, which is thinned and packed
 * into a {@code Payload} for the scripts in this module's resources.
 *
 * <p>It may use the core, charts and tables.
 */
package dev.evobook.explore.internal;
