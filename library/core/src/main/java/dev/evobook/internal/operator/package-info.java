/**
 * The arithmetic of selections, crossovers and mutations.
 *
 * <p>It may use the layers below it.
 */
package dev.evobook.internal.operator;
