/**
 * Studies, which repeat searchers over problems and seeds, and their statistics.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.study;
