package dev.evobook.benchmark.speed;

import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.population.Nsga2;
import java.util.List;
import java.util.Map;

/** A searcher on a function, with the settings that every library is given. */
record Workload(
    String searcher, String function, int length, int popsize, DataType type, int steps) {

  private static final double CENTER = 3;
  private static final double DEVIATION = 1;
  private static final double LEARNING_RATE = 0.1;

  /** How the fitness function is written and called. */
  enum Form {
    PLAIN,
    /** The peers' arrays use every core; a plain function does so through workers. */
    WORKERS,
    VECTORIZED
  }

  static Workload parse(List<String> words) {
    return new Workload(
        words.get(0),
        words.get(1),
        Integer.parseInt(words.get(2)),
        Integer.parseInt(words.get(3)),
        words.get(4).equals("32") ? DataType.FLOAT32 : DataType.FLOAT64,
        Integer.parseInt(words.get(5)));
  }

  Fitness fitness(boolean vectorized) {
    return switch (function) {
      case "sphere" ->
          vectorized
              ? Fitness.vectorized(ArrayFunctions::sphere)
              : Fitness.plain(TestFunctions::sphere);
      case "rastrigin" ->
          vectorized
              ? Fitness.vectorized(ArrayFunctions::rastrigin)
              : Fitness.plain(TestFunctions::rastrigin);
      case "rosenbrock" ->
          vectorized
              ? Fitness.vectorized(ArrayFunctions::rosenbrock)
              : Fitness.plain(TestFunctions::rosenbrock);
      case "zdt1" ->
          vectorized
              ? Fitness.vectorized(ArrayFunctions::zdt1)
              : Fitness.plainVector(TestFunctions::zdt1);
      default -> throw new IllegalArgumentException("Unknown function " + function);
    };
  }

  Problem problem(Form form, long seed) {
    boolean vectorized = form == Form.VECTORIZED;
    ProblemBuilder builder =
        searcher.equals("nsga")
            ? Problem.of(List.of(Sense.MIN, Sense.MIN), fitness(vectorized)).bounds(0, 1)
            : Problem.minimize(fitness(vectorized));
    builder.workers(form == Form.WORKERS ? Runtime.getRuntime().availableProcessors() : 1);
    return builder.solutionLength(length).dataType(type).seed(seed).build();
  }

  /**
   * A new searcher through the public API, with a hook of each kind. Status and history are always
   * on.
   */
  Searcher start(Form form, long seed) {
    Problem problem = problem(form, seed);
    Searcher started =
        switch (searcher) {
          case "snes" ->
              Snes.on(problem).popsize(popsize).centerInit(CENTER).stdevInit(DEVIATION).build();
          case "pgpe" ->
              Pgpe.on(problem)
                  .popsize(popsize)
                  .centerInit(CENTER)
                  .stdevInit(DEVIATION)
                  .centerLearningRate(LEARNING_RATE)
                  .stdevLearningRate(LEARNING_RATE)
                  .build();
          case "cma" ->
              CmaEs.on(problem).popsize(popsize).centerInit(CENTER).stdevInit(DEVIATION).build();
          case "nsga" -> Nsga2.on(problem).popsize(popsize).build();
          default -> throw new IllegalArgumentException("Unknown searcher " + searcher);
        };
    double[] before = new double[1];
    problem.afterEvalHook().add(batch -> Map.of("first_eval", batch.eval(0, 0)));
    started.beforeStepHook().add(s -> before[0] = s.status().number("evaluations"));
    started
        .afterStepHook()
        .add(s -> Map.of("step_evaluations", s.status().number("evaluations") - before[0]));
    if (searcher.equals("nsga")) {
      // The random first population is no step of NSGA-II, in any library.
      started.step();
    }
    return started;
  }
}
