package dev.evobook.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.evobook.function.TestFunctions;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.study.Study;
import dev.evobook.study.StudyResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class StudyTablesTest {
  private final StudyResults results =
      Study.on()
          .problem("two", TestFunctions.sphere(2).build())
          .problem("three", TestFunctions.sphere(3).build())
          .optimum(0)
          .add("stuck", p -> Snes.on(p).centerInit(4).stdevInit(1e-200).build())
          .add("free", p -> Snes.on(p).build())
          .add(
              "brief",
              p -> {
                Searcher searcher = Snes.on(p).centerInit(4).stdevInit(1e-200).build();
                searcher.stopWhen(s -> s.history().size() == 2);
                return searcher;
              })
          .runs(6)
          .maxEvaluations(2000)
          .quiet()
          .run();

  @Test
  void aComparisonCountsWinsTiesAndLossesAgainstItsBaseline() {
    Table table = Tables.comparison(results);
    assertThat(table.stringColumn("stuck").asList()).containsExactly("32", "48", "", "2.50");
    assertThat(table.stringColumn("brief").asList())
        .containsExactly("32 =", "48 =", "0/2/0", "2.50");
    assertThat(table.stringColumn("free").asList())
        .startsWith("(" + (long) results.solvedAt("two", "free") + ")* +")
        .endsWith("2/0/0", "1.00");
    assertThat(Tables.comparison(results, "free").getString(2, "stuck")).isEqualTo("0/0/2");
    assertThatIllegalArgumentException().isThrownBy(() -> Tables.comparison(results, "fee"));
  }

  @Test
  void aSummaryStatesItsRuleAndCountsTheRunsThatStoppedEarly(@TempDir Path folder)
      throws IOException {
    Table summary = Tables.summary(results, 1e-6);
    assertThat(summary.intColumn("stopped").asList()).startsWith(0, 0, 6);
    assertThat(summary.doubleColumn("a12").get(0)).isZero();
    assertThat(Files.readString(Tables.write(summary, folder.resolve("summary.tex"))))
        .contains("Stopped early", "p (Holm)", "Within 1e-6 of the optimum")
        .doesNotContain("p\\_holm");
  }

  @Test
  void decimalPointsLineUpInLatex() {
    List<String> column = List.of("12.25", "3.5", "100");
    assertThat(column.stream().map(new DecimalAlignment(column)))
        .containsExactly("$12.25$", "$3.5\\phantom{0}$", "$100\\phantom{.00}$");
  }
}
