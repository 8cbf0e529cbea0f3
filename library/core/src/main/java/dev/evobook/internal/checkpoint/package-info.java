/**
 * Named state on its way to and from a file, and the file format.
 *
 * <p>It may use the layers below it.
 */
package dev.evobook.internal.checkpoint;
