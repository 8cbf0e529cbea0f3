/**
 * Selections, crossovers and mutations for the genetic searchers.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.operator;
