package dev.evobook.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.neuro.NetworkProblemBuilder;
import dev.evobook.problem.Evaluator;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Compares runs on Spark with runs on this thread. */
final class Runs {
  private Runs() {}

  static double sphere(double[] x) {
    return Arrays.stream(x).map(value -> value * value).sum();
  }

  static void assertSameRun(
      ProblemBuilder builder, Evaluator spark, Function<Problem, Searcher> searcher) {
    List<String> local = trace(searcher.apply(builder.seed(1).build()));
    assertThat(trace(searcher.apply(builder.evaluator(spark).build()))).isEqualTo(local);
  }

  static void assertSameRun(NetworkProblemBuilder<?> builder, Evaluator spark) {
    List<String> local = trace(Pgpe.on(builder.seed(1).build()).popsize(6).build());
    assertThat(trace(Pgpe.on(builder.evaluator(spark).build()).popsize(6).build()))
        .isEqualTo(local);
  }

  /** The exact values, evals and status of three steps. */
  static List<String> trace(Searcher searcher) {
    List<String> trace = new ArrayList<>();
    for (int step = 0; step < 3; step++) {
      searcher.step();
      Snapshot snapshot = searcher.history().latest().orElseThrow();
      trace.add(
          Arrays.deepToString(
                  new Object[] {snapshot.values(), snapshot.evals(), snapshot.violations()})
              + searcher.status().scalars());
    }
    return trace;
  }

  /** The fitness of the solution (1). */
  static double evalOf(Problem problem) {
    SolutionBatch batch = problem.batchOf(new double[] {1});
    problem.evaluate(batch);
    return batch.eval(0, 0);
  }

  static Problem problemOf(Fitness fitness, Evaluator spark) {
    return Problem.minimize(fitness).solutionLength(1).evaluator(spark).build();
  }
}
