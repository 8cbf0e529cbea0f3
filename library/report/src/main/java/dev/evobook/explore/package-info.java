/**
 * The explorer, an interactive page that needs no server.
 *
 * <p>It may use the core, charts and tables.
 */
package dev.evobook.explore;
