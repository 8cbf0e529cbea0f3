/**
 * The annotations that say how and where a fitness function is called.
 *
 * <p>It uses no other package.
 */
package dev.evobook.decorator;
