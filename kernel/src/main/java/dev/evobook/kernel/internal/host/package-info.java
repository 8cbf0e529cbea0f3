/**
 * The adapters to JJava and IJava.
 *
 * <p>It may use every other internal package of the kernel.
 */
package dev.evobook.kernel.internal.host;
