/**
 * Bayesian search, which AutoSearch uses too. {@code Proposer} says where the next solutions go.
 *
 * <p>It may use every other internal layer.
 */
package dev.evobook.internal.bayesian;
