/**
 * Searches that move one point: quasi-Newton SQP, Levenberg-Marquardt and simulated annealing. They
 * work on arrays of doubles, since each step depends on the one before it. {@code LocalRun} is one
 * descent, and {@code LocalRuns} puts it on the loop with restarts.
 *
 * <p>It may use the layers below it.
 */
package dev.evobook.internal.local;
