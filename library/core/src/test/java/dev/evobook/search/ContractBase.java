package dev.evobook.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.testing.Route;
import java.util.Arrays;
import java.util.List;

/** What a searcher's test tells the contracts, and the problem that they share. */
abstract class ContractBase {
  static final double OPTIMUM = 0.5;
  static final long SEED = 1;

  /** The searcher's options, as near to the defaults as the algorithm allows. */
  protected abstract SearcherBuilder<?> on(Problem problem);

  /** The evaluations within which it gets the three-variable bowl to {@link #precision}. */
  protected int budget() {
    return 5_000;
  }

  protected double precision() {
    return 1e-6;
  }

  /** The function of squared distance; a searcher that needs gradients overrides it with arrays. */
  protected Fitness bowl(double optimum, double sign) {
    return Fitness.plain(
        x -> sign * Arrays.stream(x).map(v -> (v - optimum) * (v - optimum)).sum());
  }

  protected boolean asksAndTells() {
    return true;
  }

  /** A searcher for several objectives overrides this to give the function once for each. */
  protected ProblemBuilder problem(Sense sense, Fitness fitness) {
    return Problem.of(List.of(sense), fitness);
  }

  ProblemBuilder bowlProblem(int length) {
    return problem(Sense.MIN, bowl(OPTIMUM, 1))
        .solutionLength(length)
        .initialBounds(-3, 3)
        .seed(SEED);
  }

  Searcher usual(Route route) {
    return on(route.build(bowlProblem(3))).build();
  }

  void assertReaches(Searcher searcher, double best) {
    StoppingCondition reached =
        s ->
            s.history().size() > 0
                && s.best(0).isFeasible()
                && Math.abs(s.best(0).eval(0) - best) <= precision();
    searcher.runUntil(StopWhen.evaluations(budget()).or(reached));
    assertThat(searcher.best(0).eval(0)).isCloseTo(best, within(precision()));
  }

  /** Gradient descent's step size, for one, is for the user to choose. */
  protected boolean takesItsScaleFromTheProblem() {
    return true;
  }

  /** How many random problems it is tried on. */
  protected int randomProblems() {
    return 40;
  }
}
