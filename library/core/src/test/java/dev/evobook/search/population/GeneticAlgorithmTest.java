package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.StopWhen;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.testing.Route;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class GeneticAlgorithmTest extends PopulationContract {
  private static final int CITIES = 20;

  @Override
  protected PopulationBuilder<?> on(Problem problem) {
    return GeneticAlgorithm.on(problem);
  }

  /** With 100 solutions a step, it needs 40 to 60 steps, depending on the seed. */
  @Override
  protected int budget() {
    return 10_000;
  }

  /** Cities on a ring, one apart: the shortest tour is as long as they are many. */
  private static ProblemBuilder ring() {
    return Problem.minimize(
            Fitness.plain(
                tour ->
                    IntStream.range(0, CITIES)
                        .mapToDouble(i -> Math.abs(tour[i] - tour[(i + 1) % CITIES]))
                        .map(gap -> Math.min(gap, CITIES - gap))
                        .sum()))
        .solutionLength(CITIES)
        .permutation()
        .seed(1);
  }

  @ParameterizedTest
  @EnumSource
  void findsTheShortestTourOfARing(Route route) {
    Searcher ga = on(route.build(ring())).build();
    ga.runUntil(StopWhen.target(CITIES).or(StopWhen.evaluations(50_000)));
    assertThat(ga.best().eval()).isEqualTo(CITIES);
    assertThat(ga.best().toDoubleArray()).doesNotHaveDuplicates();
  }

  @Test
  void copiesDoNotFillThePopulation() {
    Searcher ga = on(TestFunctions.sphere(4).integers().seed(1).build()).build();
    ga.run(50);
    assertThat(
            Arrays.stream(ga.population().toDoubleArray())
                .map(x -> Arrays.stream(x).mapToInt(v -> (int) v).boxed().toList()))
        .doesNotHaveDuplicates();
  }

  @Test
  void aBatchThatIsNoLongerPermutationsIsRefusedAndStaysPending() {
    Searcher ga = on(ring().build()).build();
    SolutionBatch batch = ga.ask();
    double[][] tours = batch.toDoubleArray();
    batch.select(3).setValues(new double[1][CITIES]);
    batch.setEvals(new double[batch.size()]);
    assertThatThrownBy(() -> ga.tell(batch))
        .hasMessageContaining("Row 3")
        .hasMessageContaining("0 twice");
    batch.setValues(tours);
    ga.run(2);
    assertThat(ga.history().size()).isEqualTo(2);
  }
}
