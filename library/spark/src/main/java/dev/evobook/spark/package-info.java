/**
 * Evaluation on Apache Spark.
 *
 * <p>It may use the core, and nothing depends on it.
 */
package dev.evobook.spark;
