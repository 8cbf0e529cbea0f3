/**
 * A Gaussian process that predicts an output from evaluated points, for Bayesian search and for
 * analysis. Points lie in the unit cube, except that a choice is its index.
 *
 * <p>It works on plain arrays, and uses only the support and random layers.
 */
package dev.evobook.internal.model;
