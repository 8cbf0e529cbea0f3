package dev.evobook.search.population;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class CosyneTest extends PopulationContract {
  @Override
  protected PopulationBuilder<?> on(Problem problem) {
    return Cosyne.on(problem);
  }

  /**
   * It evaluates the whole population in each step, a quarter of it new, with mutations of a fixed
   * size.
   */
  @Override
  protected int budget() {
    return 80_000;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tradesValuesOnlyWithinAVariableAndKeepsTheBestSolution(boolean all) {
    Searcher cosyne =
        Cosyne.on(TestFunctions.sphere(5).seed(1).build()).popsize(40).permuteAll(all).build();
    cosyne.step();
    double[][] before = cosyne.population().slice(0, 30).toDoubleArray();
    double[][] after = cosyne.ask().slice(0, 30).toDoubleArray();
    assertThat(after[0]).isEqualTo(before[0]);
    for (int col = 0; col < 5; col++) {
      int i = col;
      assertThat(Arrays.stream(after).map(x -> x[i]))
          .containsExactlyInAnyOrderElementsOf(Arrays.stream(before).map(x -> x[i]).toList());
    }
    long moved =
        IntStream.range(0, 150)
            .filter(at -> before[at / 5][at % 5] != after[at / 5][at % 5])
            .count();
    assertThat(moved).isBetween(all ? 130L : 2L, all ? 145L : 30L);
  }
}
