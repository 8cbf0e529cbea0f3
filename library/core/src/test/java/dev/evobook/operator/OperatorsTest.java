package dev.evobook.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.Facade;
import dev.evobook.internal.Facades;
import dev.evobook.internal.batch.Inputs;
import dev.evobook.internal.matrix.Backend;
import dev.evobook.internal.matrix.Matrix;
import dev.evobook.internal.matrix.RandomColumns;
import dev.evobook.internal.operator.GeneticOperator;
import dev.evobook.internal.random.Rng;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.population.GeneticAlgorithm;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each operator against its definition, and operators of a user's own. */
class OperatorsTest {
  private static final int ROWS = 20_000;

  private static ProblemBuilder problem(int length) {
    return Problem.minimize(Fitness.plain(x -> x[0])).solutionLength(length).seed(1);
  }

  /** The children of many copies of the parents, which take turns. */
  private static double[][] children(
      Facade<GeneticOperator> operator, ProblemBuilder problem, double[]... parents) {
    Matrix rows =
        Inputs.table("parents", parents, parents.length, parents[0].length)
            .takeRows(IntStream.range(0, ROWS).map(row -> row % parents.length).toArray());
    return Facades.open(operator)
        .apply(rows, Facades.open(problem.build()).domain(), new Rng(1))
        .toHost()
        .toRows();
  }

  private static Stream<String> patterns(double[][] rows) {
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.stream(row)
                    .mapToObj(value -> Integer.toString((int) value))
                    .collect(Collectors.joining()))
        .distinct();
  }

  private static void assertShare(double[][] rows, Predicate<double[]> holds, double expected) {
    assertThat((double) Arrays.stream(rows).filter(holds).count() / ROWS)
        .isCloseTo(expected, within(0.02));
  }

  @Test
  void cutsFallEverywhereInside() {
    double[][] parents = {{0, 0, 0, 0}, {1, 1, 1, 1}};
    assertThat(patterns(children(Crossover.onePoint().probability(1), problem(4), parents)))
        .containsExactlyInAnyOrder("0111", "0011", "0001", "1000", "1100", "1110");
    assertThat(patterns(children(Crossover.twoPoint().probability(1), problem(4), parents)))
        .containsExactlyInAnyOrder("0100", "0110", "0010", "1011", "1001", "1101");
    assertThat(patterns(children(Crossover.uniform(), problem(4), parents))).hasSize(16);
  }

  @Test
  void sbxKeepsTheMeanAndSpreadsAsThePaperSays() {
    double[][] rows =
        children(Crossover.sbx(2).probability(1), problem(1), new double[][] {{-1}, {1}});
    assertThat(IntStream.range(0, ROWS / 2))
        .allMatch(i -> Math.abs(rows[2 * i][0] + rows[2 * i + 1][0]) < 1e-12);
    // P(beta < b) is b^3 / 2 below 1, and 1 - b^-3 / 2 above.
    assertShare(rows, x -> Math.abs(x[0]) < 0.8, 0.256);
    assertShare(rows, x -> Math.abs(x[0]) < 2, 0.9375);
  }

  @Test
  void mutationsOfNumbersHaveTheirDistributions() {
    double[][] gaussian =
        children(Mutation.gaussian(2).probability(1), problem(1), new double[] {0});
    assertShare(gaussian, x -> x[0] < 2, 0.8413);
    double[][] polynomial =
        children(Mutation.polynomial(2).probability(1), problem(1).bounds(-5, 5), new double[] {0});
    assertShare(polynomial, x -> x[0] > 2, 0.256);
    assertShare(polynomial, x -> x[0] < -2, 0.256);
    assertShare(
        children(
            Mutation.reset().probability(1), problem(1).bounds(0, 3).integers(), new double[] {0}),
        x -> x[0] == 3,
        0.25);
    assertShare(
        children(Mutation.gaussian(1e-3), problem(1).integers(), new double[] {0}),
        x -> Math.abs(x[0]) == 1,
        0.5);
    double[][] bits = children(Mutation.bitFlip(), problem(4).binary(), new double[] {0, 0, 1, 1});
    assertShare(bits, x -> x[0] == 1, 0.25);
    assertShare(bits, x -> x[3] == 0, 0.25);
  }

  @Test
  void mutationsOfPermutationsReachExactlyTheirNeighbours() {
    double[] x = {0, 1, 2, 3};
    assertThat(patterns(children(Mutation.swap(), problem(4).permutation(), x)))
        .containsExactlyInAnyOrder("1023", "2103", "3120", "0213", "0321", "0132");
    assertThat(patterns(children(Mutation.inversion(), problem(4).permutation(), x)))
        .containsExactlyInAnyOrder("1023", "2103", "3210", "0213", "0321", "0132");
    assertThat(patterns(children(Mutation.shift(), problem(4).permutation(), x)))
        .containsExactlyInAnyOrder(
            "1023", "0213", "0132", "1203", "2013", "0231", "0312", "1230", "2301", "3012");
  }

  @Test
  void orderCrossoverMakesTheTextbookChildren() {
    // Michalewicz's example, counted from 0: the stretch is the fourth to the seventh element.
    double[][] parents = {{0, 1, 2, 3, 4, 5, 6, 7, 8}, {3, 4, 1, 0, 7, 6, 5, 8, 2}};
    assertThat(patterns(children(Crossover.order(), problem(9).permutation(), parents)))
        .contains("107345682", "234076581");
  }

  @Test
  void aTournamentOfThreeComesFromTheWorseHalfOnceInEight() {
    int[] places =
        Facades.open(Selection.tournament(3))
            .pick(100, ROWS, new RandomColumns(Backend.host(), new Rng(1)))
            .toInts();
    assertThat((double) Arrays.stream(places).filter(place -> place >= 50).count() / ROWS)
        .isCloseTo(0.125, within(0.01));
  }

  private static Searcher withOwnOperators() {
    return GeneticAlgorithm.on(problem(1).bounds(0, 100).build())
        .popsize(4)
        .initialPopulation(new double[][] {{40}, {10}, {30}, {20}})
        .selection(Selection.of((size, random) -> 1))
        .crossover(
            Crossover.of((first, second, random) -> new double[] {first[0] + second[0]})
                .probability(1))
        .mutation(Mutation.of((x, random) -> x[0] += 1), Mutation.of((x, random) -> x[0] *= 2))
        .build();
  }

  @Test
  void yourOwnOperatorsRunInOrderAndMustBeGivenAgainToRestore(@TempDir Path folder) {
    Searcher saved = withOwnOperators();
    saved.step();
    saved.save(folder.resolve("run"));
    Searcher resumed = withOwnOperators();
    resumed.restore(folder.resolve("run"));
    assertThat(resumed.ask().values().toDoubleArray()).containsOnly((20 + 20 + 1) * 2);
    GeneticAlgorithm.Builder bare = GeneticAlgorithm.on(saved.problem());
    assertThatThrownBy(() -> bare.build().restore(folder.resolve("run")))
        .hasMessageContaining("selection(...)");
    bare.selection(Selection.of((size, random) -> 1));
    assertThatThrownBy(() -> bare.build().restore(folder.resolve("run")))
        .hasMessageContaining("crossover(...)");
  }

  @Test
  void whatYourOwnOperatorsReturnIsChecked() {
    Problem numbers = problem(2).build();
    assertThatThrownBy(
            () ->
                GeneticAlgorithm.on(numbers)
                    .selection(Selection.of((size, random) -> size))
                    .build()
                    .run(2))
        .hasMessageContaining("from 0 to 99, but is 100");
    assertThatThrownBy(
            () ->
                GeneticAlgorithm.on(numbers)
                    .crossover(Crossover.of((a, b, random) -> new double[3]))
                    .build()
                    .run(2))
        .hasMessageContaining("your crossover needs 2 values");
    assertThatThrownBy(
            () ->
                GeneticAlgorithm.on(numbers)
                    .mutation(Mutation.of((x, random) -> x[0] = Double.NaN))
                    .build()
                    .run(2))
        .hasMessageContaining("your mutation must be finite");
    assertThatThrownBy(
            () ->
                GeneticAlgorithm.on(problem(3).permutation().build())
                    .mutation(Mutation.of((x, random) -> x[0] = x[1]))
                    .build()
                    .run(2))
        .hasMessageContaining("twice");
    assertThatThrownBy(() -> GeneticAlgorithm.on(numbers).mutation(Mutation.bitFlip()))
        .hasMessageContaining("binary()");
  }
}
