/**
 * Ready-made loggers to attach to a searcher.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.logging;
