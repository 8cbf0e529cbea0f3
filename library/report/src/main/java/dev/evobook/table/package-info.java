/**
 * Tablesaw tables of results, and the reading and writing of files.
 *
 * <p>It may use the core.
 */
package dev.evobook.table;
