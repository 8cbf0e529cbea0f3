package dev.evobook.explore;

import static dev.evobook.explore.Explorer.explore;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.History;
import dev.evobook.variable.Variable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

@Tag("slow")
class ExplorerTest {
  private static Searcher searcher(int length, int popsize) {
    var problem =
        Problem.minimize(Fitness.plain(x -> x[0] * x[0]))
            .solutionLength(length)
            .initialBounds(-1, 1)
            .seed(1);
    return Snes.on(problem.build()).popsize(popsize).build();
  }

  private static ProblemBuilder design() {
    return Problem.simulate(
            s -> {
              if (s.value("gap") > 0.5) {
                throw new IllegalStateException("too wide");
              }
              return Map.of(
                  "cost",
                  s.value("gap"),
                  "heat",
                  0.01 / s.value("gap"),
                  "grade",
                  s.choice("metal").equals("tin") ? "poor" : "fine");
            })
        .variables(Variable.log("gap", 0.001, 10), Variable.choice("metal", "tin", "gold"))
        .minimize("cost")
        .constraint("heat", "<=", 1)
        .onFailure(OnFailure.SCORE_WORST)
        .seed(1);
  }

  private static Searcher run(ProblemBuilder problem) {
    Searcher de = DifferentialEvolution.on(problem.build()).popsize(20).budget(60).build();
    de.run();
    return de;
  }

  @Test
  void everyEvaluationIsThereWithItsKindsOutputsAndState() {
    Searcher de = run(design());
    SolutionBatch all = de.evaluations();
    PageData page = PageData.of(explore(de));

    double[] gaps = IntStream.range(0, 60).mapToDouble(row -> all.value(row, 0)).toArray();
    assertThat(page.values("gap")).containsExactly(gaps);
    assertThat(page.values("state"))
        .containsExactly(
            Arrays.stream(gaps).map(gap -> gap > 0.5 ? 2 : gap < 0.01 ? 1 : 0).toArray())
        .contains(0, 1, 2);
    assertThat(page.heading("gap").get("log").getAsBoolean()).isTrue();
    assertThat(page.heading("metal").get("choices")).hasToString("[\"tin\",\"gold\"]");
    assertThat(page.heading("heat").get("limit").getAsDouble()).isEqualTo(1);
    assertThat(page.heading("grade").toString()).contains("poor", "fine");
    assertThat(page.heading("failure").toString()).contains("too wide");
    assertThat(page.notes()).isEqualTo("[]");
  }

  @Test
  void aHundredThousandEvaluationsTakeUnderThreeMegabytesAndKeepTheBest() {
    Searcher snes = searcher(12, 100);
    snes.afterStepHook()
        .add(
            s ->
                IntStream.range(0, 30)
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            i -> "k" + i, i -> Math.sin(i * s.status().number("iter")))));
    snes.run(1000);
    Explorer explorer = explore(snes);
    PageData page = PageData.of(explorer);

    assertThat(new JsonPrimitive(explorer.toHtml()).toString().getBytes(UTF_8).length)
        .isLessThan(3_000_000);
    assertThat(page.json().get("total").getAsInt()).isEqualTo(100_000);
    assertThat(page.notes()).contains("a random sample", "status keys", "curves");
    assertThat(page.values("eval")).hasSizeBetween(10_000, 99_999).contains(snes.best().eval());
    assertThat(page.values("id")).isSorted().contains(1, 100_000);
  }

  @Test
  void evaluationsAreCountedWithoutTheIdsOfRejectedSolutions() {
    PageData page =
        PageData.of(explore(run(design().require("narrow", s -> s.value("gap") < 0.1))));

    assertThat(page.values("id")[59]).isGreaterThan(60);
    assertThat(page.values("evaluation"))
        .containsExactly(IntStream.rangeClosed(1, 60).asDoubleStream().toArray());
  }

  @Test
  void aJournalShowsWhatItsSearcherEvaluated(@TempDir Path folder) {
    Path file = folder.resolve("design.sqlite");
    PageData own = PageData.of(explore(run(design().journal(file))));
    PageData read = PageData.of(explore(file));

    for (String column : List.of("gap", "metal", "cost", "heat", "state", "step")) {
      assertThat(read.values(column)).as(column).containsExactly(own.values(column));
      assertThat(read.heading(column)).isEqualTo(own.heading(column));
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> explore(folder.resolve("lost.sqlite")))
        .withMessageContaining("lost.sqlite");
  }

  @Test
  void theMapHasEveryEliteThoughTheRecordIsThinned() {
    Searcher map =
        MapElites.on(searcher(2, 4).problem())
            .feature("sum", Fitness.plain(x -> x[0] + x[1]), -2, 2, 30)
            .feature("x1", 10)
            .recordBudget(20_000)
            .build();
    map.run(30);
    PageData page = PageData.of(explore(map));

    assertThat(map.evaluationsNote()).isNotEmpty();
    assertThat(page.list("features")).hasSize(2);
    assertThat(page.values("sum"))
        .contains(
            Arrays.stream(map.population().toDoubleArray())
                .mapToDouble(x -> x[0] + x[1])
                .toArray());
  }

  @Test
  void aThinnedCurveKeepsItsSpike() {
    Searcher snes = searcher(1, 4);
    snes.afterStepHook().add(s -> Map.of("spike", s.status().number("iter") == 1234 ? 9 : 0));
    snes.run(3000);
    JsonObject spike = PageData.of(explore(snes)).list("series").get(2);
    assertThat(PageData.unpack(spike.get("values"))).hasSizeLessThan(1000).containsOnlyOnce(9);
  }

  @Test
  void aNameCannotEndTheScriptAndNothingIsLoaded() {
    Searcher snes = searcher(2, 4);
    snes.afterStepHook().add(s -> Map.of("</script><!--", 1));
    snes.step();
    String html = explore(snes).toHtml();
    assertThat(html).containsOnlyOnce("</script>").doesNotContain("<!--");
    assertThat(html).doesNotContainPattern("(src|href)=\"(?!data:)|@import|url\\(");
  }

  @Test
  void aSavedHistoryGivesTheSamePage(@TempDir Path folder) {
    Searcher snes = searcher(2, 4);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> explore(snes))
        .withMessageContaining("Run it first");
    snes.run(3);
    snes.history().save(folder.resolve("run.evobook"));
    Path page =
        explore(History.open(folder.resolve("run.evobook"))).save(folder.resolve("new/run.html"));
    assertThat(page)
        .content(UTF_8)
        .startsWith("<!DOCTYPE html>")
        .contains(explore(snes.history()).toHtml());
  }

  @Test
  void aCopiedSelectionFindsItsSolutionsAgainAfterTheSameRun() {
    String name = PageData.of(explore(run(design()))).name();
    Searcher again = run(design());
    assertThat(PageData.of(explore(again)).name()).isEqualTo(name);
    assertThat(PageData.of(explore(run(design().seed(2)))).name()).isNotEqualTo(name);

    SolutionBatch chosen = Explorer.selected(name, "3-5", "9");
    assertThat(chosen.toDoubleArray())
        .isDeepEqualTo(again.evaluations().select(2, 3, 4, 8).toDoubleArray());
    assertThat(chosen.outputs(3)).isEqualTo(again.evaluations().outputs(8));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Explorer.selected(name, "1-99999999999"))
        .withMessageContaining("no row with the id");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Explorer.selected("other", "1"))
        .withMessageContaining("Run the cell that shows it");
  }

  @Test
  void aTableKeepsItsGapsAndGivesBackItsRows() {
    Table table =
        Table.create(
            "Trials",
            DoubleColumn.create("yield", 1.5, Double.NaN, 3),
            StringColumn.create("lab", "b", "a", "b"));
    PageData page = PageData.of(explore(table));

    assertThat(page.values("yield")).containsExactly(1.5, Double.NaN, 3);
    assertThat(Explorer.selectedRows(page.name(), "0 2").doubleColumn("yield").asDoubleArray())
        .containsExactly(1.5, 3);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> explore(table.emptyCopy()))
        .withMessageContaining("no row");
  }

  @Test
  void searchersOfOneNameAreRunsOfOneEntrant() {
    Searcher snes = searcher(2, 4);
    Searcher other = searcher(2, 6);
    Searcher de = DifferentialEvolution.on(snes.problem()).popsize(8).build();
    List.of(snes, other, de).forEach(searcher -> searcher.run(5));
    PageData page = PageData.of(explore(List.of(snes, de, other)));

    List<JsonObject> entrants = new PageData(page.list("contests").get(0)).list("entrants");
    assertThat(entrants)
        .extracting(entrant -> entrant.getAsJsonArray("runs").size())
        .containsExactly(2, 1);
    assertThat(PageData.unpack(new PageData(entrants.get(1)).list("runs").get(0).get("values")))
        .endsWith(de.best().eval());
    assertThat(page.values("eval")).hasSize(5 * (4 + 6 + 8));
  }
}
