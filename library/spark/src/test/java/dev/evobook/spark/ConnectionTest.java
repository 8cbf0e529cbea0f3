package dev.evobook.spark;

import static dev.evobook.spark.Runs.evalOf;
import static dev.evobook.spark.Runs.problemOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import java.io.IOException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class ConnectionTest {
  private static final Fitness TRIPLE = Fitness.plain(x -> 3 * x[0]);

  @Test
  void anUnreachableMasterIsRefusedWithoutLosingTheRunningContext() throws IOException {
    Problem problem = problemOf(TRIPLE, SparkEvaluator.on("local[2]"));
    String url = "spark://127.0.0.1:" + LoopbackCluster.freePort();
    assertThatThrownBy(() -> SparkEvaluator.on(url))
        .hasMessageStartingWith("No Spark master answers at " + url);
    assertThat(evalOf(problem)).isEqualTo(3);
  }

  @Test
  void aMalformedUrlIsExplained() {
    assertThatThrownBy(() -> SparkEvaluator.on("spark://127.0.0.1"))
        .hasMessageContaining("spark://host:7077");
    assertThatThrownBy(() -> SparkEvaluator.on("cluster"))
        .hasMessageContainingAll("did not start on cluster", "spark://host:7077");
  }

  @Test
  void withNoMasterItRunsEmbeddedAndAClosedEvaluatorConnectsAgain() {
    SparkEvaluator spark = SparkEvaluator.on(new SparkConf());
    assertThat(spark).hasToString(SparkEvaluator.embedded().toString());
    Problem problem = problemOf(TRIPLE, spark);
    assertThat(evalOf(problem)).isEqualTo(3);
    spark.close();
    assertThat(evalOf(problem)).isEqualTo(3);
  }

  @Test
  void aContextOfTheUsersIsUsedAndLeftRunning() {
    SparkEvaluator.on("local[2]").close();
    Problem problem;
    try (JavaSparkContext context = new JavaSparkContext(Settings.of(new SparkConf()).toConf())) {
      assertThatThrownBy(SparkEvaluator::embedded)
          .hasMessageContaining("SparkEvaluator.on(context)");
      SparkEvaluator spark = SparkEvaluator.on(context);
      problem = problemOf(TRIPLE, spark);
      spark.close();
      assertThat(evalOf(problem)).isEqualTo(3);
    }
    assertThatThrownBy(() -> evalOf(problem)).hasMessageContaining("has been stopped");
  }
}
