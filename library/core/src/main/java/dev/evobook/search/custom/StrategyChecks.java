package dev.evobook.search.custom;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.support.Interrupts;
import dev.evobook.internal.support.Text;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.solution.SolutionBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The part of the searchers' contract that depends on the algorithm, run with no test framework.
 */
final class StrategyChecks {
  private static final int BUDGET = 5_000;
  private static final int STEPS = 20;
  private static final double OPTIMUM = 0.5;
  private static final double PRECISION = 1e-3;
  private static final String SEED_ADVICE =
      "Draw only from the generator that is passed in, and keep no static state.";

  private final Function<Problem, SearcherBuilder<?>> on;
  private final List<StrategyReport.Check> done = new ArrayList<>();

  StrategyChecks(Function<Problem, SearcherBuilder<?>> on) {
    this.on = on;
  }

  StrategyReport run() {
    check("minimizes", () -> reaches(bowl(3), 0));
    check(
        "maximizes",
        () -> reaches(space(Problem.maximize(Fitness.plain(x -> -distance(x))), 3), 0));
    check("takes one variable", () -> reaches(bowl(1), 0));
    check("takes FLOAT32", () -> reaches(bowl(3).dataType(DataType.FLOAT32), 0));
    check(
        "finds an optimum on a bound",
        () -> reaches(bowl(2).initialBounds(-3, 0.25).bounds(-3, 0.25), 2 * 0.25 * 0.25));
    check("puts feasible solutions first", this::meetsAConstraint);
    check("survives NaN and infinity", this::survivesFailures);
    check("repeats with a seed", () -> same(stepped(bowl(3)), SEED_ADVICE));
    check("is the same on several workers", () -> same(stepped(bowl(3).workers(2)), SEED_ADVICE));
    check("is the same through ask and tell", this::asksAndTells);
    check("goes on after an exception", this::goesOnAfterExceptions);
    check("resumes from a checkpoint", this::resumes);
    return new StrategyReport(done);
  }

  private void check(String name, Callable<String> trial) {
    try {
      done.add(new StrategyReport.Check(name, true, trial.call()));
    } catch (Exception e) {
      Interrupts.check();
      done.add(
          new StrategyReport.Check(
              name, false, e.getMessage() == null ? e.toString() : e.getMessage()));
    }
  }

  private String meetsAConstraint() {
    ProblemBuilder problem =
        bowl(2).constraint("away", Fitness.plain(x -> x[0]), ">=", OPTIMUM + 1);
    // Sliding along a constraint is slow for simple methods, so the bar is lower here.
    return reaches(problem, 1, 0.1);
  }

  private String survivesFailures() {
    AtomicInteger calls = new AtomicInteger();
    Fitness flaky =
        Fitness.plain(
            x ->
                switch (calls.getAndIncrement() % 14) {
                  case 0 -> Double.NaN;
                  case 7 -> Double.POSITIVE_INFINITY;
                  default -> distance(x);
                });
    return reaches(space(Problem.minimize(flaky), 3), 0);
  }

  private String asksAndTells() {
    Searcher searcher = searcher(bowl(3));
    for (int step = 0; step < STEPS; step++) {
      SolutionBatch asked = searcher.ask();
      SolutionBatch reversed =
          asked.select(IntStream.range(0, asked.size()).map(row -> -1 - row).toArray()).copy();
      searcher.problem().evaluate(reversed);
      searcher.tell(reversed);
    }
    return same(searcher, SEED_ADVICE);
  }

  private String goesOnAfterExceptions() {
    Searcher searcher = searcher(bowl(3));
    IllegalStateException planted = new IllegalStateException("planted");
    AtomicInteger batches = new AtomicInteger();
    searcher
        .problem()
        .beforeEvalHook()
        .add(
            batch -> {
              if (batches.incrementAndGet() % 3 == 0) {
                throw planted;
              }
            });
    while (searcher.history().size() < STEPS) {
      try {
        searcher.step();
      } catch (IllegalStateException e) {
        if (!planted.equals(e)) {
          throw e;
        }
      }
    }
    return same(searcher, SEED_ADVICE);
  }

  /** A field that is left out may show at one step and not at another, so every step is tried. */
  private String resumes() throws IOException {
    Path file = Files.createTempFile("strategy", ".evobook");
    try {
      Searcher searcher = searcher(bowl(3));
      for (int half = 0; half < 2 * STEPS; half++) {
        if (half % 2 == 0) {
          searcher.ask();
        } else {
          searcher.step();
        }
        searcher.save(file);
        searcher = searcher(bowl(3));
        searcher.restore(file);
      }
      return same(
          searcher, "List in checkpoint every field that changes, and assign what comes back.");
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private String reaches(ProblemBuilder problem, double optimum) {
    return reaches(problem, optimum, PRECISION);
  }

  private String reaches(ProblemBuilder problem, double optimum, double precision) {
    Searcher searcher = searcher(problem);
    while (searcher.status().number("evaluations") < BUDGET) {
      searcher.step();
      if (searcher.best().isFeasible() && Math.abs(searcher.best().eval() - optimum) <= precision) {
        return "Within "
            + Text.number(precision)
            + " of the optimum after "
            + Text.count((long) searcher.status().number("evaluations"), "evaluation")
            + ".";
      }
    }
    throw new IllegalStateException(
        String.format(
            Locale.ROOT,
            "After %,d evaluations the best is %.3g%s, and the optimum %s.",
            BUDGET,
            searcher.best().eval(),
            searcher.best().isFeasible() ? "" : " (infeasible)",
            Text.number(optimum)));
  }

  private String same(Searcher searcher, String advice) {
    if (!Arrays.deepEquals(trace(searcher), trace(stepped(bowl(3))))) {
      throw new IllegalStateException("It differs from a plain run with the same seed. " + advice);
    }
    return "";
  }

  private static Object[] trace(Searcher searcher) {
    return new Object[] {
      searcher.history().column("mean_eval"),
      searcher.population().toDoubleArray(),
      searcher.best().toDoubleArray()
    };
  }

  private Searcher stepped(ProblemBuilder problem) {
    Searcher searcher = searcher(problem);
    for (int step = 0; step < STEPS; step++) {
      searcher.step();
    }
    return searcher;
  }

  private Searcher searcher(ProblemBuilder problem) {
    return on.apply(problem.build()).build();
  }

  private static ProblemBuilder bowl(int length) {
    return space(Problem.minimize(Fitness.plain(StrategyChecks::distance)), length);
  }

  private static ProblemBuilder space(ProblemBuilder problem, int length) {
    return problem.solutionLength(length).initialBounds(-3, 3).seed(1);
  }

  private static double distance(double[] x) {
    return Arrays.stream(x).map(value -> (value - OPTIMUM) * (value - OPTIMUM)).sum();
  }
}
