/**
 * How each kind of result is shown.
 *
 * <p>It may use the libraries and the edit package, and knows no host kernel.
 */
package dev.evobook.kernel.internal.display;
