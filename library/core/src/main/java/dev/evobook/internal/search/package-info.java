/**
 * What an algorithm gives the loop, and the state of a search around it.
 *
 * <p>It may use the layers below it, and the public problems, batches and rankers.
 */
package dev.evobook.internal.search;
