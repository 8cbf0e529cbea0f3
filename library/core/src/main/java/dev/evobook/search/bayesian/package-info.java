/**
 * The searcher for slow evaluations, which learns a model from all of them.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.search.bayesian;
