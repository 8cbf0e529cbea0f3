/**
 * Takes a notebook's function apart, and puts it together on an executor.
 *
 * <p>It may use the core.
 */
package dev.evobook.spark.internal;
