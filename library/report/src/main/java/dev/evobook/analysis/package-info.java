/**
 * What a search's evaluations say about the problem: which variables matter, and what to do next.
 *
 * <p>It may use the core, and the internals of charts. {@code Charts} makes its figures.
 */
package dev.evobook.analysis;
