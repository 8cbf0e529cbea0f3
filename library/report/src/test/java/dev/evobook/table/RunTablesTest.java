package dev.evobook.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.study.Study;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class RunTablesTest {
  private final Problem hill =
      Problem.maximize(Fitness.plain(x -> -x[0] * x[0]))
          .solutionLength(1)
          .initialBounds(5, 6)
          .seed(1)
          .build();

  @Test
  void aHistoryHasARowForEachStepAndAColumnForEachKey() {
    Searcher snes = Snes.on(hill).popsize(10).build();
    snes.step();
    snes.afterStepHook().add(s -> Map.of("f", 1, "seconds", 2));
    snes.step();
    Table table = Tables.of(snes.history());
    assertThat(table.doubleColumn("evaluations").asDoubleArray()).containsExactly(10, 20);
    assertThat(table.doubleColumn("f").asDoubleArray()).containsExactly(Double.NaN, 1);
    assertThat(table.columnNames()).contains("best_eval", "seconds", "seconds (2)");
  }

  @Test
  void aSummaryTestsEachSearcherAgainstTheBest() {
    var results =
        Study.on(hill)
            .optimum(0)
            .add("stuck", p -> Snes.on(p).stdevInit(1e-200).build())
            .add("free", p -> Snes.on(p).stdevInit(3).build())
            .runs(5)
            .maxEvaluations(600)
            .quiet()
            .run();
    Table summary = Tables.summary(results, 1);
    assertThat(summary.booleanColumn("best").asList()).containsExactly(false, true);
    assertThat(summary.intColumn("solved").asList()).containsExactly(0, 5);
    assertThat(summary.doubleColumn("median").get(0)).isBetween(-36.0, -25.0);
    // At precision 0 no run is solved, so no runtimes tie and the test is the exact one.
    assertThat(Tables.summary(results, 0).doubleColumn("p_holm").get(0))
        .isCloseTo(2 / 252.0, within(1e-12));
    assertThat(summary.doubleColumn("p_holm").isMissing(1)).isTrue();
    assertThat(Tables.of(results).longColumn("seed").asList()).startsWith(1L, 2L).hasSize(10);
  }
}
