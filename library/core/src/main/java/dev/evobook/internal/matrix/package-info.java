/**
 * The immutable matrix in which algorithms are written, in a form for the heap and one for a
 * device.
 *
 * <p>It may use the layers below it.
 */
package dev.evobook.internal.matrix;
