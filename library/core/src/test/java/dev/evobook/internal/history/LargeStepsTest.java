package dev.evobook.internal.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.function.TestFunctions;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LargeStepsTest {
  @Test
  void aRecordSmallerThanOneStepStillSamplesEveryStepAndKeepsTheBest() {
    int budget = 400_000;
    Searcher search =
        Snes.on(TestFunctions.sphere(100).seed(1).build())
            .popsize(1000)
            .recordBudget(budget)
            .build();
    search.run(20);
    SolutionBatch kept = search.evaluations();
    assertThat(kept.size() * 100 * Double.BYTES).isBetween(budget / 4, budget);
    assertThat(IntStream.range(0, kept.size()).mapToLong(kept::step).distinct()).hasSize(20);
    assertThat(IntStream.range(0, kept.size()).mapToDouble(row -> kept.eval(row, 0)).min())
        .hasValue(search.best().eval());
    assertThat(search.evaluationsNote()).contains("a random 1 in");
  }
}
