/**
 * Neuroevolution: problems whose solutions are the weights of a network, and environments for
 * policies.
 *
 * <p>It may use the internal layers, and the public packages that do not use it.
 */
package dev.evobook.neuro;
