package dev.evobook.spark;

import static dev.evobook.spark.Runs.sphere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
@Tag("slow")
class FailureTest {
  private final SparkEvaluator spark = SparkEvaluator.on("local[2]");

  static final class Diverged extends RuntimeException {
    Diverged() {
      super("diverged");
    }
  }

  static final class Rooted extends RuntimeException {
    final Thread thread = Thread.currentThread();

    Rooted() {
      super("rooted");
    }
  }

  private static Throwable failureOf(ProblemBuilder builder) {
    return catchThrowable(
        Snes.on(builder.solutionLength(3).seed(1).build()).popsize(40).build()::step);
  }

  @Test
  void theFirstFailureIsReportedAsItIsLocally() {
    ProblemBuilder builder =
        Problem.minimize(
            Fitness.plain(
                x -> {
                  if (x[0] > 0) {
                    throw new Diverged();
                  }
                  return 0;
                }));
    String local = failureOf(builder).getMessage();
    assertThat(failureOf(builder.evaluator(spark)))
        .hasMessage(local)
        .hasMessageContaining("diverged (at solution")
        .hasCauseInstanceOf(Diverged.class);
  }

  @Test
  void anExceptionThatCannotTravelKeepsItsMessage() {
    assertThat(
            failureOf(
                Problem.minimize(
                        x -> {
                          throw new Rooted();
                        })
                    .evaluator(spark)))
        .hasMessageStartingWith("rooted (at solution 0");
  }

  @Test
  void aNullPointerIsExplainedAsItIsLocally() {
    ProblemBuilder builder =
        Problem.minimize(Fitness.plain(x -> System.getProperty("no.such.property").length()));
    String local = failureOf(builder).getMessage();
    assertThat(failureOf(builder.evaluator(spark)))
        .hasMessage(local)
        .hasMessageContaining("getProperty");
  }

  @Test
  void aWrongShapeIsExplained() {
    assertThat(failureOf(Problem.minimize(x -> x).evaluator(spark)))
        .hasMessageContaining("must return 1 number");
  }

  @Test
  void failuresAndOverrunsScoreWorstAsTheyDoLocally() {
    Fitness fragile =
        Fitness.plain(
            x -> {
              if (x[0] > 2) {
                Thread.sleep(600_000);
              } else if (x[0] > 1) {
                throw new Diverged();
              }
              return x[0];
            });
    Problem problem =
        Problem.minimize(fragile)
            .solutionLength(1)
            .onFailure(OnFailure.SCORE_WORST)
            .timeLimit(Duration.ofSeconds(1))
            .evaluator(spark)
            .build();
    SolutionBatch batch = problem.batchOf(new double[][] {{0.5}, {1.5}, {2.5}, {1.5}, {1}});
    problem.evaluate(batch);
    assertThat(batch.evals().toDoubleArray())
        .containsExactly(0.5, Double.NaN, Double.NaN, Double.NaN, 1);
  }

  @Test
  void anInterruptStopsTheExecutorsAndTheRunGoesOn(@TempDir Path folder) throws Exception {
    Path trap = folder.resolve("trap");
    Path freed = folder.resolve("freed");
    ProblemBuilder builder =
        Problem.minimize(
                Fitness.plain(
                    x -> {
                      if (trap.toFile().delete()) {
                        try {
                          Thread.sleep(600_000);
                        } finally {
                          freed.toFile().createNewFile();
                        }
                      }
                      return sphere(x);
                    }))
            .solutionLength(3)
            .seed(1);
    List<String> unbroken = Runs.trace(Snes.on(builder.build()).build());

    Searcher searcher = Snes.on(builder.evaluator(spark).build()).build();
    Files.createFile(trap);
    Thread runner = new Thread(() -> searcher.run(3));
    runner.start();
    while (Files.exists(trap)) {
      Thread.sleep(10);
    }
    runner.interrupt();
    runner.join();
    while (!Files.exists(freed)) {
      Thread.sleep(10);
    }

    assertThat(searcher.stopReason()).isEqualTo("interrupted");
    assertThat(Runs.trace(searcher)).isEqualTo(unbroken);
  }

  @Test
  void aDeviceThatTheExecutorLacksIsNamed() {
    assertThat(failureOf(Problem.minimize(Fitness.of(x -> x.sum()).onCuda(99)).evaluator(spark)))
        .hasMessageContaining(
            "cannot run on an executor: There is no device cuda:99 here. Devices found: cpu");
  }
}
