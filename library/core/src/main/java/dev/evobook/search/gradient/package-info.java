/**
 * Gradient descent by automatic differentiation.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.gradient;
