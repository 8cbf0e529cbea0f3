/**
 * Test functions whose optima are known.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.function;
