/**
 * The contents of a status, and the record of a search's steps.
 *
 * <p>It may use the layers below it, and the directions of objectives.
 */
package dev.evobook.internal.history;
