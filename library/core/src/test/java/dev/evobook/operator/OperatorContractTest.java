package dev.evobook.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.Facades;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.population.GeneticAlgorithm;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every operator must do, on every kind of variable that it takes. */
@Tag("slow")
class OperatorContractTest {
  private static final int LENGTH = 7;
  private static final List<String> NUMBERS = List.of("real", "integer", "mixed", "binary");
  private static final List<String> ORDERINGS = List.of("permutation");

  private static Stream<Arguments> cases() {
    return Stream.of(
            on(
                NUMBERS,
                Crossover.onePoint(),
                Crossover.twoPoint(),
                Crossover.uniform().probability(0.5),
                Crossover.sbx(3),
                Mutation.gaussian(2),
                Mutation.polynomial(5).probability(0.5),
                Mutation.reset(),
                Selection.tournament(5)),
            on(List.of("binary"), Mutation.bitFlip()),
            on(
                ORDERINGS,
                Crossover.order(),
                Mutation.swap(),
                Mutation.inversion().probability(0.7),
                Mutation.shift()))
        .flatMap(cases -> cases);
  }

  private static Stream<Arguments> on(List<String> kinds, Object... operators) {
    return Arrays.stream(operators)
        .flatMap(operator -> kinds.stream().map(kind -> Arguments.of(operator, kind)));
  }

  private static ProblemBuilder problem(String kind, int length) {
    ProblemBuilder builder =
        Problem.minimize(
                Fitness.plain(
                    x ->
                        IntStream.range(0, length)
                            .mapToDouble(i -> Math.floor(x[i]) * (i + 1))
                            .sum()))
            .solutionLength(length)
            .seed(1);
    return switch (kind) {
      case "real" -> builder.bounds(-1, 4);
      case "integer" -> builder.bounds(-1, 4).integers();
      case "mixed" -> builder.bounds(-1, 4).integers(0);
      case "binary" -> builder.binary();
      default -> builder.permutation();
    };
  }

  /** A searcher in which this operator alone makes new solutions. */
  private static Searcher using(Object operator, Problem problem) {
    return using(operator, problem, problem.withSeed(1).generateBatch(21));
  }

  private static Searcher using(Object operator, Problem problem, SolutionBatch start) {
    GeneticAlgorithm.Builder builder =
        GeneticAlgorithm.on(problem).popsize(21).initialPopulation(start);
    Crossover fitting =
        Facades.open(problem).domain().isPermutation() ? Crossover.order() : Crossover.uniform();
    if (operator instanceof Crossover crossover) {
      builder.crossover(crossover).mutation();
    } else if (operator instanceof Mutation mutation) {
      builder.crossover(fitting.probability(0)).mutation(mutation);
    } else {
      builder.selection((Selection) operator);
    }
    return builder.build();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void makesNewValidSolutionsAndTheSameOnBothRoutes(Object operator, String kind) {
    Problem problem = problem(kind, LENGTH).build();
    SolutionBatch start = problem.generateBatch(21);
    Searcher tuned = using(operator, problem, start);
    tuned.step();
    double[][] parents = tuned.population().toDoubleArray();
    double[][] children = tuned.ask().toDoubleArray();
    assertThat(Arrays.stream(children))
        .hasSize(21)
        .anyMatch(
            child -> Arrays.stream(parents).noneMatch(parent -> Arrays.equals(parent, child)));
    assertThat(tuned.population().toDoubleArray()).isDeepEqualTo(parents);
    Arrays.stream(children).forEach(child -> assertValid(kind, child));
    Searcher plain = using(operator, Route.PLAIN_ARRAYS.build(problem(kind, LENGTH)), start);
    plain.step();
    double[][] same = plain.ask().toDoubleArray();
    Arrays.stream(same).forEach(child -> assertValid(kind, child));
    // A device has normal numbers of its own; all other draws have the same bits everywhere.
    if (!operator.toString().contains("gaussian")) {
      IntStream.range(0, 21)
          .forEach(row -> assertThat(same[row]).containsExactly(children[row], within(1e-12)));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void takesOneTwoOrManyVariablesInFloat32(Object operator, String kind) {
    for (Route route : Route.values()) {
      for (int length : new int[] {1, 2, 130}) {
        Searcher searcher =
            using(operator, route.build(problem(kind, length).dataType(DataType.FLOAT32)));
        searcher.run(2);
        Arrays.stream(searcher.ask().toDoubleArray()).forEach(child -> assertValid(kind, child));
      }
    }
  }

  private static Stream<Arguments> variations() {
    return cases().filter(arguments -> !(arguments.get()[0] instanceof Selection));
  }

  @ParameterizedTest
  @MethodSource("variations")
  void copiesTheParentsWhenChancePicksNothing(Object operator, String kind) {
    Object rare =
        operator instanceof Crossover crossover
            ? crossover.probability(1e-30)
            : ((Mutation) operator).probability(1e-30);
    for (Route route : Route.values()) {
      Searcher searcher = using(rare, route.build(problem(kind, LENGTH)));
      searcher.step();
      assertThat(Arrays.stream(searcher.ask().toDoubleArray()).map(Arrays::toString))
          .isSubsetOf(
              Arrays.stream(searcher.population().toDoubleArray()).map(Arrays::toString).toList());
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void comesBackFromACheckpointWithItsParameters(
      Object operator, String kind, @TempDir Path folder) {
    Searcher saved = using(operator, problem(kind, LENGTH).build());
    saved.run(2);
    saved.save(folder.resolve("run"));
    Searcher resumed = GeneticAlgorithm.on(saved.problem()).mutation().build();
    resumed.restore(folder.resolve("run"));
    assertThat(resumed.ask().toDoubleArray()).isDeepEqualTo(saved.ask().toDoubleArray());
  }

  @ParameterizedTest
  @MethodSource("variations")
  void refusesVariablesOfTheOtherFamily(Object operator, String kind) {
    Problem other = problem(kind.equals("permutation") ? "real" : "permutation", LENGTH).build();
    assertThatThrownBy(() -> using(operator, other))
        .hasMessageContainingAll("The operator", "use ");
  }

  private static void assertValid(String kind, double[] x) {
    if (kind.equals("permutation")) {
      assertThat(Arrays.stream(x).sorted().toArray())
          .containsExactly(IntStream.range(0, x.length).asDoubleStream().toArray());
      return;
    }
    boolean binary = kind.equals("binary");
    int integers = kind.equals("real") ? 0 : kind.equals("mixed") ? 1 : x.length;
    assertThat(Arrays.stream(x))
        .allMatch(value -> value >= (binary ? 0 : -1) && value <= (binary ? 1 : 4));
    assertThat(Arrays.stream(x, 0, integers)).allMatch(value -> value == Math.rint(value));
  }
}
