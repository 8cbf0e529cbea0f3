package dev.evobook.analysis;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.solution.SolutionBatch;
import java.util.function.ToDoubleFunction;

/** Small problems and their evaluations, for the tests of analyses. */
final class Cases {
  private Cases() {}

  /** A function of x0, x1 and so on, each from 0 to 1. */
  static ProblemBuilder cube(int length, ToDoubleFunction<double[]> function) {
    return Problem.minimize(Fitness.plain(function::applyAsDouble))
        .solutionLength(length)
        .bounds(0, 1)
        .seed(1);
  }

  static SolutionBatch uniform(ProblemBuilder builder, int count) {
    Problem problem = builder.build();
    SolutionBatch batch = problem.generateBatch(count);
    problem.evaluate(batch);
    return batch;
  }

  static Searcher searched(ProblemBuilder builder, int budget) {
    Searcher searcher =
        DifferentialEvolution.on(builder.build()).popsize(12).budget(budget).build();
    searcher.run();
    return searcher;
  }

  static double square(double value) {
    return value * value;
  }
}
