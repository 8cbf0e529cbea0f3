/**
 * Calling a user's function on some rows: decorators, workers, time limits and random streams.
 *
 * <p>It may use the layers below it, and the decorators.
 */
package dev.evobook.internal.call;
