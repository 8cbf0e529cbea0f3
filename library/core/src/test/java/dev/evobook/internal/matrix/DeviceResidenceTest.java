package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.ndarray.types.DataType;
import dev.evobook.operator.Crossover;
import dev.evobook.operator.Mutation;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.ranking.Ranking;
import dev.evobook.ranking.Sense;
import dev.evobook.search.Searcher;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.distribution.Cem;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Pgpe;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.distribution.Xnes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.search.gradient.GradientDescent;
import dev.evobook.search.population.Cosyne;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.search.population.Nsga2;
import dev.evobook.search.population.Nsga3;
import dev.evobook.testing.Route;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * On the array path that CUDA takes, a step without a snapshot fetches only single numbers: fewer
 * in all than one for each solution or for each variable.
 */
@Tag("gpu")
@Tag("slow")
class DeviceResidenceTest {
  private static final int SIZE = 120;
  private static final int[] ROWS = {1};
  private static final Fitness BOWL = Fitness.vectorized(x -> x.square().sum(ROWS));
  private static final Fitness FIRST = Fitness.vectorized(x -> x.get(":, 0"));

  private static Problem built(ProblemBuilder builder) {
    return Route.PLAIN_ARRAYS.build(builder.solutionLength(SIZE).seed(1));
  }

  private static Problem constrained(ProblemBuilder builder) {
    return built(builder.bounds(-2, 3).constraint("first", FIRST, ">=", 0));
  }

  private static Stream<Arguments> searchers() {
    Problem single = constrained(Problem.minimize(BOWL));
    Problem two =
        constrained(
            Problem.of(List.of(Sense.MIN, Sense.MAX), Fitness.vectorized(x -> x.get(":, 1:3"))));
    Problem tours = built(Problem.minimize(FIRST).permutation());
    Fitness oneAtATime = Fitness.of(x -> x.square().sum());
    return Stream.of(
        Arguments.of("SNES", Snes.on(single).popsize(SIZE)),
        Arguments.of(
            "SNES on workers",
            Snes.on(built(Problem.minimize(BOWL).workers(2).dataType(DataType.FLOAT32)))
                .popsize(SIZE)),
        Arguments.of(
            "SNES, one at a time", Snes.on(built(Problem.minimize(oneAtATime))).popsize(SIZE)),
        Arguments.of("XNES", Xnes.on(single).popsize(SIZE).ranker(Ranking.RAW)),
        Arguments.of("PGPE", Pgpe.on(single).popsize(SIZE)),
        Arguments.of("CEM", Cem.on(single).popsize(SIZE)),
        Arguments.of("CMA-ES", CmaEs.on(single).popsize(SIZE)),
        Arguments.of(
            "CMA-ES with a ranker", CmaEs.on(single).popsize(SIZE).ranker(Ranking.NORMALIZED)),
        Arguments.of("GA", GeneticAlgorithm.on(single).popsize(SIZE)),
        Arguments.of(
            "GA on integers",
            GeneticAlgorithm.on(constrained(Problem.minimize(BOWL).integers()))
                .popsize(SIZE)
                .crossover(Crossover.twoPoint())
                .mutation(Mutation.gaussian(1), Mutation.reset())),
        Arguments.of("GA on permutations", GeneticAlgorithm.on(tours).popsize(SIZE)),
        Arguments.of("DE", DifferentialEvolution.on(single).popsize(SIZE)),
        Arguments.of("CoSyNE", Cosyne.on(single).popsize(SIZE)),
        Arguments.of("NSGA-II", Nsga2.on(two).popsize(SIZE)),
        Arguments.of("NSGA-III", Nsga3.on(two).popsize(SIZE)),
        Arguments.of(
            "MAP-Elites", MapElites.on(single).feature("first", FIRST, -2, 3, 200).popsize(SIZE)),
        Arguments.of("CMA-MAE", MapElites.on(single).cmaMae(2).popsize(SIZE)),
        Arguments.of(
            "gradient descent",
            GradientDescent.on(
                built(
                    Problem.minimize(oneAtATime)
                        .constraint("sum", Fitness.of(x -> x.sum()), ">=", 1)))));
  }

  /** With no budget, the snapshots are those of the steps 1, 2, 3, 5, 9, 17 and so on. */
  private static long mostFetchedInAStep(SearcherBuilder<?> options) {
    Searcher searcher = options.snapshotBudget(0).build();
    searcher.run(9);
    long most = 0;
    for (int step = 10; step < 17; step++) {
      long before = Transfer.fetched();
      searcher.step();
      most = Math.max(most, Transfer.fetched() - before);
    }
    return most;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("searchers")
  void onlySingleNumbersCrossToTheHost(String name, SearcherBuilder<?> options) {
    assertThat(mostFetchedInAStep(options)).as(name).isBetween(1L, SIZE - 1L);
  }

  @Test
  void aPlainFunctionHasToFetchThePopulation() {
    assertThat(
            mostFetchedInAStep(
                Snes.on(built(Problem.minimize(Fitness.plain(x -> x[0])))).popsize(SIZE)))
        .isGreaterThan(SIZE * SIZE);
  }
}
