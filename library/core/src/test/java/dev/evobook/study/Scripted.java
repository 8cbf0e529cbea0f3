package dev.evobook.study;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Studies whose runs report given scores, ten evaluations a step, so that results are known. */
final class Scripted {
  private Scripted() {}

  static Problem sphere() {
    return Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1]))
        .solutionLength(2)
        .initialBounds(-1, 1)
        .build();
  }

  static Study study(Sense sense, int runs, int steps) {
    return Study.on()
        .problem("p", sphere())
        .measure("score", sense)
        .runs(runs)
        .maxEvaluations(10L * steps)
        .threads(1)
        .quiet();
  }

  /** One array for each run, with a score for each step. */
  static Function<Problem, Searcher> scores(double[]... runs) {
    var built = new AtomicInteger();
    return problem -> {
      double[] scores = runs[built.getAndIncrement()];
      Searcher searcher = Snes.on(problem).popsize(10).build();
      searcher
          .afterStepHook()
          .add(s -> Map.of("score", scores[(int) s.status().number("iter") - 1]));
      return searcher;
    };
  }
}
