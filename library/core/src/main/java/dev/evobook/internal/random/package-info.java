/**
 * The random stream that can be saved and split.
 *
 * <p>It may use the layers below it.
 */
package dev.evobook.internal.random;
