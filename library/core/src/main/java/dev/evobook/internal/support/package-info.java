/**
 * Small helpers: argument checks, wording, console output and interrupts.
 *
 * <p>It is the lowest layer, and uses no other package.
 */
package dev.evobook.internal.support;
