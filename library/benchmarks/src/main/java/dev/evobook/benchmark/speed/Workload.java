package dev.evobook.benchmark.speed;

import ai.djl.ndarray.types.DataType;
import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.population.Nsga2;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A searcher on a function, with the settings that every library is given. */
record Workload(
    String searcher, String function, int length, int popsize, DataType type, int steps) {

  static final double CENTER = 3;
  static final double DEVIATION = 1;
  private static final double LEARNING_RATE = 0.1;

  /** How the fitness function is written and called. */
  enum Form {
    PLAIN,
    VECTORIZED,
    PER_SOLUTION;

    static Form named(String name) {
      return valueOf(name.replace(' ', '_').toUpperCase(Locale.ROOT));
    }
  }

  static Workload parse(String line) {
    List<String> words = List.of(line.split(" ", -1));
    return new Workload(
        words.get(0),
        words.get(1),
        Integer.parseInt(words.get(2)),
        Integer.parseInt(words.get(3)),
        words.get(4).equals("32") ? DataType.FLOAT32 : DataType.FLOAT64,
        Integer.parseInt(words.get(5)));
  }

  Fitness fitness(Form form) {
    return switch (form) {
      case PLAIN -> plain();
      case VECTORIZED -> Fitness.vectorized(ArrayFunctions.ofRows(function));
      case PER_SOLUTION -> ArrayFunctions.ofOne(function);
    };
  }

  private Fitness plain() {
    return switch (function) {
      case "sphere" -> Fitness.plain(TestFunctions::sphere);
      case "rastrigin" -> Fitness.plain(TestFunctions::rastrigin);
      case "rosenbrock" -> Fitness.plain(TestFunctions::rosenbrock);
      case "zdt1" -> Fitness.plainVector(TestFunctions::zdt1);
      default -> throw new IllegalArgumentException("Unknown function " + function);
    };
  }

  /**
   * A new searcher through the public API, with a hook of each kind, after its first step. Status
   * and history are always on.
   */
  Searcher start(Form form, long seed, boolean recorded) {
    ProblemBuilder builder =
        searcher.equals("nsga")
            ? Problem.of(List.of(Sense.MIN, Sense.MIN), fitness(form)).bounds(0, 1)
            : Problem.minimize(fitness(form));
    Problem problem = builder.solutionLength(length).dataType(type).seed(seed).build();
    Searcher started = (recorded ? on(problem) : on(problem).recordBudget(0)).build();
    double[] before = new double[1];
    problem.afterEvalHook().add(batch -> Map.of("first_eval", batch.eval(0, 0)));
    started.beforeStepHook().add(s -> before[0] = s.status().number("evaluations"));
    started
        .afterStepHook()
        .add(s -> Map.of("step_evaluations", s.status().number("evaluations") - before[0]));
    started.step();
    return started;
  }

  private SearcherBuilder<?> on(Problem problem) {
    return switch (searcher) {
      case "snes" -> Snes.on(problem).popsize(popsize).centerInit(CENTER).stdevInit(DEVIATION);
      case "pgpe" ->
          Pgpe.on(problem)
              .popsize(popsize)
              .centerInit(CENTER)
              .stdevInit(DEVIATION)
              .centerLearningRate(LEARNING_RATE)
              .stdevLearningRate(LEARNING_RATE);
      case "cma" -> CmaEs.on(problem).popsize(popsize).centerInit(CENTER).stdevInit(DEVIATION);
      case "nsga" -> Nsga2.on(problem).popsize(popsize);
      default -> throw new IllegalArgumentException("Unknown searcher " + searcher);
    };
  }
}
