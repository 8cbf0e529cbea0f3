/**
 * Searchers that users write, and the checks that they can run on them.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.custom;
