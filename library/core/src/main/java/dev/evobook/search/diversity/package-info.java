/**
 * MAP-Elites and its emitters, which find many good solutions that differ.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.diversity;
