package dev.evobook.spark;

import dev.evobook.internal.support.Checks;
import dev.evobook.problem.Evaluator;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Evaluates solutions on Apache Spark, with the same results as on this machine:
 *
 * <pre>{@code
 * Problem.minimize(f).solutionLength(10).evaluator(SparkEvaluator.on("spark://host:7077")).build()
 * }</pre>
 *
 * <p>The function travels with the classes and the current values of the variables that it uses,
 * and is sent again only when one of them changes. Executors work on copies of them.
 *
 * <p>A JVM has one Spark context. Evaluators with the same settings share it, and one with other
 * settings replaces it, so a notebook cell that makes an evaluator can be run again.
 */
public final class SparkEvaluator extends Evaluator implements AutoCloseable {
  private final Connection connection;
  private final boolean seedsOnly;
  private final int subBatches;

  private SparkEvaluator(Connection connection, boolean seedsOnly, int subBatches) {
    super(placement -> new SparkScorer(connection, placement, seedsOnly, subBatches));
    this.connection = connection;
    this.seedsOnly = seedsOnly;
    this.subBatches = subBatches;
  }

  /** Starts Spark inside this JVM, on all cores: a rehearsal for a cluster. */
  public static SparkEvaluator embedded() {
    return on(Settings.EMBEDDED);
  }

  /** Connects to a master, such as {@code spark://host:7077} or {@code local[4]}. */
  public static SparkEvaluator on(String master) {
    return on(new SparkConf().setMaster(Checks.present("The master's URL", master)));
  }

  /** Connects with these settings; if they name no master, Spark runs embedded. */
  public static SparkEvaluator on(SparkConf settings) {
    return over(Connection.open(Settings.of(Checks.present("The settings", settings))));
  }

  /** Uses a context of yours, and never stops it. */
  public static SparkEvaluator on(SparkContext context) {
    return over(Connection.borrow(Checks.present("The context", context)));
  }

  /** Uses a context of yours, and never stops it. */
  public static SparkEvaluator on(JavaSparkContext context) {
    return on(Checks.present("The context", context).sc());
  }

  /**
   * This evaluator, sending a distribution searcher's distribution and seeds in place of its
   * solutions. Any other batch, and one that was edited, still travels as values.
   */
  public SparkEvaluator seedsOnly() {
    return new SparkEvaluator(connection, true, subBatches);
  }

  /** This evaluator, splitting a batch into that many tasks; by default two for each core. */
  public SparkEvaluator subBatches(int count) {
    return new SparkEvaluator(connection, seedsOnly, Checks.atLeast("subBatches", count, 1));
  }

  /** Gives the executors back, unless the context is yours. A later evaluation connects again. */
  @Override
  public void close() {
    connection.close();
  }

  @Override
  public String toString() {
    return "Spark on " + connection.master() + (seedsOnly ? ", seeds only" : "");
  }

  private static SparkEvaluator over(Connection connection) {
    return new SparkEvaluator(connection, false, SparkScorer.BY_CORES);
  }
}
