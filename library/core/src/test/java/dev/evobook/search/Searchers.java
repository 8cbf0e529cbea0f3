package dev.evobook.search;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.auto.AutoSearch;
import dev.evobook.search.distribution.Cem;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.distribution.Xnes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.search.population.Cosyne;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import dev.evobook.solution.Solution;
import dev.evobook.variable.Variable;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Every built-in algorithm for one objective or for two, for tests that hold for all of them. */
enum Searchers {
  SNES(Snes::on),
  XNES(Xnes::on),
  PGPE(Pgpe::on),
  CEM(Cem::on),
  CMA(CmaEs::on),
  CMA_SURROGATE(problem -> CmaEs.on(problem).surrogate(true)),
  CMA_MAE(problem -> oneCell(problem).cmaMae(1).popsize(10).archiveLearningRate(0)),
  DE(problem -> DifferentialEvolution.on(problem).popsize(20)),
  GA(problem -> GeneticAlgorithm.on(problem).popsize(30)),
  COSYNE(Cosyne::on),
  MAP_ELITES(problem -> oneCell(problem).popsize(20)),
  AUTO(AutoSearch::on),
  NSGA2(problem -> Nsga2.on(problem).popsize(30)),
  NSGA3(problem -> Nsga3.on(problem).popsize(30));

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas capture nothing.
  private final Function<Problem, SearcherBuilder<?>> start;

  Searchers(Function<Problem, SearcherBuilder<?>> start) {
    this.start = start;
  }

  private static MapElites.Builder oneCell(Problem problem) {
    return MapElites.on(problem).feature("loss", 0, 1, 1);
  }

  SearcherBuilder<?> on(Problem problem) {
    return start.apply(problem);
  }

  /** Where the loss can be NaN, a feature that is the loss would leave such solutions no cell. */
  SearcherBuilder<?> withFunctionFeature(Problem problem) {
    if (this != CMA_MAE && this != MAP_ELITES) {
      return on(problem);
    }
    MapElites.Builder grid = MapElites.on(problem).feature("all", Fitness.plain(x -> 0), 0, 1, 1);
    return this == CMA_MAE ? grid.cmaMae(1).popsize(10) : grid;
  }

  /** A simulation with that loss, which is both objectives of an algorithm that needs two. */
  ProblemBuilder minimize(ToDoubleFunction<Solution> loss, Variable... variables) {
    ProblemBuilder builder =
        Problem.simulate(
                s -> {
                  double value = loss.applyAsDouble(s);
                  return Map.of("loss", value, "again", value);
                })
            .variables(variables)
            .minimize("loss")
            .seed(1);
    return this == NSGA2 || this == NSGA3 ? builder.minimize("again") : builder;
  }

  /** How near it comes to a minimum of 0 in a few thousand evaluations. */
  double precision() {
    return compareTo(DE) <= 0 ? 1e-6 : 1e-2;
  }

  Searcher solve(SearcherBuilder<?> builder) {
    Searcher searcher = builder.budget(20_000).build();
    searcher.runUntil(s -> s.history().size() > 0 && s.best(0).eval(0) < precision());
    return searcher;
  }
}
