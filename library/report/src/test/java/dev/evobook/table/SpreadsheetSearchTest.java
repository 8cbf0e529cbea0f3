package dev.evobook.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.OnFailure;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.population.DifferentialEvolution;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** A simulated problem in tables, and its results on their way through files. */
class SpreadsheetSearchTest {
  @TempDir Path folder;
  private final AtomicInteger calls = new AtomicInteger();

  private static Map<String, Object> model(Solution s) {
    double width = s.value("width");
    double mass = width * (s.choice("material").equals("steel") ? 8 : 3);
    return Map.of("mass", mass, "stress", 20 / width, "sag", 1 / width, "mode", "bending");
  }

  private ProblemBuilder beam() {
    return Problem.simulate(
            s -> {
              calls.incrementAndGet();
              if (s.value("width") > 90) {
                throw new IllegalStateException("the mesh,\n\"too coarse\"");
              }
              return model(s);
            })
        .variables(
            Variable.real("width", 1, 100).unit("mm"), Variable.choice("material", "steel", "0.50"))
        .minimize("mass")
        .constraint("stress", "<=", 1)
        .require("wide", s -> s.value("width") > 2)
        .seed(1);
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("lab.csv"), text.replace('¶', '\n'));
  }

  @Test
  void aTableShowsUnitsChoicesAndOutputs() {
    Problem problem = beam().build();
    SolutionBatch batch = problem.batchOf(new double[][] {{10, 0}, {40, 1}});
    assertThat(Printed.of(Tables.of(batch)))
        .isEqualTo("id=0,1 width (mm)=10,40 material='steel','0.50' mass=_,_ stress=_,_");
    problem.evaluate(batch);
    assertThat(Printed.of(Tables.of(batch)))
        .endsWith(
            "mass=80,120 stress=2,0.5 stress_violation=1,0 wide_violation=0,0"
                + " mode='bending','bending' sag=0.1,0.025");
  }

  @ParameterizedTest
  @ValueSource(strings = {"all.csv", "all.xlsx"})
  void theRecordComesBackFromAFileWithItsStepsAndFailures(String name) {
    Problem problem = beam().onFailure(OnFailure.SCORE_WORST).build();
    Searcher search = DifferentialEvolution.on(problem).popsize(40).budget(100).build();
    search.run();
    SolutionBatch all = search.evaluations();
    Table table = Tables.of(all);
    assertThat(table.columnNames()).endsWith("step", "seconds", "failure");
    assertThat(table.longColumn("step").get(0)).isEqualTo(1);
    assertThat(table.doubleColumn("seconds").countMissing()).isZero();
    assertThat(table.stringColumn("failure").asList())
        .anyMatch(text -> text.contains("too coarse"));
    Table again = Tables.of(Tables.readBatch(problem, Tables.write(all, folder.resolve(name))));
    assertThat(Printed.of(again)).isEqualTo(Printed.of(table));
  }

  @Test
  void aSheetThatIsFilledInOverDaysGivesTheSameSearch() {
    Problem problem = beam().require("narrow", s -> s.value("width") <= 90).build();
    Searcher direct = DifferentialEvolution.on(problem).popsize(8).build();
    direct.run(2);
    Path checkpoint = folder.resolve("lab.evobook");
    Searcher lab =
        DifferentialEvolution.on(beam().require("narrow", s -> s.value("width") <= 90).build())
            .popsize(8)
            .build();
    calls.set(0);
    for (int step = 0; step < 2; step++) {
      SolutionBatch asked = lab.ask();
      Table sheet = Tables.of(asked);
      lab.save(checkpoint);
      for (int row = 0; row < asked.size(); row++) {
        for (String output : new String[] {"mass", "stress"}) {
          sheet.doubleColumn(output).set(row, (Double) model(asked.get(row)).get(output));
        }
        Path day = Tables.write(sheet.sortDescendingOn("id"), folder.resolve("day.xlsx"));
        lab.restore(checkpoint);
        lab.tell(Tables.readBatch(lab.problem(), day));
        lab.save(checkpoint);
      }
    }
    assertThat(calls).hasValue(0);
    assertThat(lab.population().toDoubleArray()).isDeepEqualTo(direct.population().toDoubleArray());
    assertThat(lab.status().number("evaluations")).isEqualTo(direct.status().number("evaluations"));
    assertThat(lab.evaluations().step(0)).isEqualTo(1);
  }

  @Test
  void oldResultsWithNoIdsStartASearch() throws IOException {
    Problem problem = beam().build();
    SolutionBatch old =
        Tables.readBatch(
            problem,
            file(
                "Tests of 2023¶¶Material;Width [mm];Mass (kg);Stress;Failure;Rig¶Steel;10;80;2;;A¶"
                    + "0,5;20;60;1;;B¶steel;30;;;cracked;A¶steel;40;;;;¶"));
    assertThat(old.failure(2)).isEqualTo("cracked");
    assertThat(old.isEvaluated(3)).isFalse();
    assertThat(old.bestIndex()).isEqualTo(1);
    Searcher search = DifferentialEvolution.on(problem).startFrom(old).budget(1).build();
    search.run();
    assertThat(calls).hasValue(1);
    assertThat(search.best().choice("material")).isEqualTo("0.50");
    assertThat(search.best().outputs()).containsEntry("Rig", "B").containsEntry("stress", 1.0);
  }

  @Test
  void roundedSharesAndStepsAreStillAllowedValues() throws IOException {
    Problem problem =
        Problem.simulate(s -> Map.of("cost", 1))
            .variables(Variable.shares("a", "b", "c"), Variable.stepped("d", 0, 1, 1.0 / 3))
            .minimize("cost")
            .build();
    SolutionBatch old =
        Tables.readBatch(problem, file("a,b,c,d,cost¶0.33,0.33,0.33,0.333333333333333,0.5¶"));
    assertThat(Printed.by(() -> DifferentialEvolution.on(problem).startFrom(old))).isEmpty();
    Path wrong = file("a,b,c,d¶0.5,0.5,0.5,0¶");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.readBatch(problem, wrong))
        .withMessageContaining("a, b, c must sum to 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "width,material¶10,wood|material is \"wood\", but must be one of steel, 0.50",
        "width,material¶10,1|material is \"1\", but must be one of",
        "width (m),material¶10,steel|another unit than the problem's width (mm)",
        "width,material,mass¶10,steel,80|no column for stress",
        "width,material,mass,stress¶10,steel,80,|row 2, column D: stress is empty",
        "width,material,mass,stress¶10,steel,broke,1|write NaN if the evaluation failed",
        "width,material,mass,stress¶10,steel,80,1|has no column \"id\"",
        "id,width,material,weight¶1,10,steel,80|has no column \"mass\""
      })
  void namesWhatASheetLacks(String text, String message) throws IOException {
    Searcher search = DifferentialEvolution.on(beam().build()).build();
    search.ask();
    Path path = file(text);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> search.tell(Tables.readBatch(search.problem(), path)))
        .withMessageContaining(message);
  }

  @Test
  void anotherSearchsSheetIsNotLearnedFromWithNoWord() {
    Problem problem = TestFunctions.sphere(2).build();
    Searcher monday = Snes.on(problem).popsize(4).seed(1).build();
    Searcher tuesday = Snes.on(problem).popsize(4).seed(2).build();
    SolutionBatch batch = monday.ask().copy();
    problem.evaluate(batch);
    Path path = Tables.write(batch, folder.resolve("monday.csv"));
    tuesday.ask();
    assertThat(Printed.by(() -> monday.tell(Tables.readBatch(problem, path)))).isEmpty();
    assertThat(Printed.by(() -> tuesday.tell(Tables.readBatch(problem, path))))
        .contains("another search");
  }

  @Test
  void aCommentedHeaderNamesItsOwnColumns() throws IOException {
    SolutionBatch batch =
        Tables.readBatch(
            TestFunctions.sphere(2).build(), file("# x1 x0 eval¶0.5 1 1.25¶# 0 0 0¶2 3 13¶"));
    assertThat(Printed.of(Tables.of(batch))).isEqualTo("id=0,1 x0=1,3 x1=0.5,2 eval=1.25,13");
  }
}
