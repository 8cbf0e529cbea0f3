/**
 * DJL's engine and devices, and the freeing of native arrays.
 *
 * <p>It may use the layers below it.
 */
package dev.evobook.internal.memory;
