/**
 * The way from a public object to its workings. Nothing in this tree is part of the API.
 *
 * <p>The tree has these layers, from the bottom: support, memory, random, matrix, checkpoint, call,
 * batch, history, problem, operator, search and cma.
 *
 * <p>This package uses none of them.
 */
package dev.evobook.internal;
