/**
 * What a notebook can call besides the library.
 *
 * <p>It may use every package of the kernel.
 */
package dev.evobook.kernel;
