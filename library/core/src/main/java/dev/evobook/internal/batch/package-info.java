/**
 * The storage behind a batch, and the one definition of which solution is better.
 *
 * <p>It may use the layers below it, and the rankers.
 */
package dev.evobook.internal.batch;
