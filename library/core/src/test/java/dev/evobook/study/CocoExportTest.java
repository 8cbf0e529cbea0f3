package dev.evobook.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.function.Bbob;
import dev.evobook.search.distribution.Snes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CocoExportTest {
  @TempDir Path folder;

  @Test
  void theDataHoldTheFirstEvaluationEveryImprovementAndTheEnd() throws IOException {
    Path home = StudyResultsTest.threeRuns().exportCoco(folder).get(0);
    assertThat(Files.readString(home.resolve("evobook.info")))
        .contains("funcId = 1, DIM = 2,", "algId = 'a'")
        .endsWith("data/f1_DIM2.dat, 1:30|0.0e+00, 2:30|0.0e+00, 3:30|1.0e+00\n");
    assertThat(Files.readAllLines(home.resolve("data/f1_DIM2.dat")))
        .map(line -> line.startsWith("%") ? "%" : line.substring(0, line.indexOf('.')))
        .containsExactly(
            "%",
            "1 0 +3", "10 0 +1", "20 0 +1", "30 0 +0", "%", "1 0 +3", "10 0 +1", "20 0 +0",
            "30 0 +0", "%", "1 0 +3", "10 0 +1", "30 0 +1");
  }

  @Test
  void bbobProblemsBringTheirOptimaAndShareAFileByFunction() throws IOException {
    StudyResults results =
        Study.on(Bbob.problem(1, 2, 1), Bbob.problem(1, 2, 80))
            .problem("f1 of my own", Scripted.sphere(), 0)
            .add("a", p -> Snes.on(p).popsize(10).build())
            .runs(2)
            .maxEvaluations(20)
            .quiet()
            .run();
    assertThat(results.optimum("f1 sphere (2-D, i80)")).hasValue(-41.58);
    Path home = results.exportCoco(folder).get(0);
    assertThat(Files.readString(home.resolve("evobook.info")).replaceAll("\\|[^,\n]*", ""))
        .contains("f1_DIM2.dat, 1:20, 1:20, 80:20, 80:20\n", "f2_DIM2.dat, 1:20, 2:20\n");
    List<String> lines = Files.readAllLines(home.resolve("data/f1_DIM2.dat"));
    assertThat(lines.get(1)).startsWith("1 0 ");
    assertThat(gap(lines.get(1))).isBetween(gap(lines.get(2)), 200.0);
  }

  private static double gap(String line) {
    return Double.parseDouble(line.split(" ", -1)[2]);
  }

  @Test
  void searchersWithLikeNamesStayApart() throws IOException {
    Study study = Study.on(Bbob.problem(1, 2, 1)).runs(1).maxEvaluations(20).quiet();
    for (String name : List.of("ES (σ = 1)", "ES (λ = 1)", "es (σ = 1)")) {
      study.add(name, p -> Snes.on(p).build());
    }
    List<String> ids = new ArrayList<>();
    for (Path home : study.run().exportCoco(folder)) {
      ids.add(Files.readString(home.resolve("evobook.info")).split("algId = '|', log", -1)[1]);
    }
    assertThat(ids).hasSize(3).doesNotHaveDuplicates();
  }
}
