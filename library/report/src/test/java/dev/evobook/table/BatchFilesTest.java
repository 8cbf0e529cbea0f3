package dev.evobook.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import ai.djl.ndarray.types.DataType;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.problem.ProblemBuilder;
import dev.evobook.search.Searcher;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

class BatchFilesTest {
  @TempDir Path folder;

  private static ProblemBuilder problem(String... variables) {
    return Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1]))
        .variables(variables)
        .bounds(-10, 10)
        .seed(1);
  }

  private static Problem constrained(String... variables) {
    return problem(variables).constraint("c", Fitness.plain(x -> x[0]), ">=", 1).build();
  }

  private Path file(String text, String encoding) throws IOException {
    return Files.write(folder.resolve("batch.csv"), text.replace('/', '\n').getBytes(encoding));
  }

  @ParameterizedTest
  @CsvSource({"a.csv,FLOAT64", "a.tsv,FLOAT32", "a.xlsx,FLOAT64"})
  void aBatchComesBackExactly(String name, DataType type) {
    Problem problem = problem("t", "T", "id", "=eval").dataType(type).build();
    SolutionBatch batch = problem.generateBatch(3);
    batch.slice(0, 2).setEvals(new double[] {0.1, Double.NaN});
    batch.setIds(new long[] {7, 5, 6});
    SolutionBatch again = Tables.readBatch(problem, Tables.write(batch, folder.resolve(name)));
    assertThat(again.toDoubleArray()).isDeepEqualTo(batch.toDoubleArray());
    assertThat(again.eval(0, 0)).isEqualTo(batch.eval(0, 0));
    assertThat(IntStream.range(0, 3).mapToObj(again::isEvaluated))
        .containsExactly(true, true, false);
    assertThat(IntStream.range(0, 3).mapToLong(again::id)).containsExactly(7L, 5L, 6L);
  }

  @Test
  void aSortedSheetIsToldCorrectlyToARestoredSearcher() {
    Problem problem = constrained("a", "b");
    Searcher first = Snes.on(problem).build();
    first.run(2);
    SolutionBatch asked = first.ask();
    first.save(folder.resolve("search.evobook"));
    problem.evaluate(asked);
    Path sheet = Tables.write(Tables.of(asked).sortDescendingOn("b"), folder.resolve("lab.xlsx"));
    first.tell(asked);

    Searcher later = Snes.on(problem).build();
    later.restore(folder.resolve("search.evobook"));
    later.tell(Tables.readBatch(problem, sheet));
    assertThat(later.center().toDoubleArray()).isEqualTo(first.center().toDoubleArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Опыт 3//Remarks;EVAL;Flow Rate;Масса/fine;;2,5;1|windows-1251",
        "масса,flow_rate/1,2.5|UTF-16",
        "1,2.5|UTF-8"
      })
  void findsColumnsByName(String text, String encoding) throws IOException {
    SolutionBatch batch =
        Tables.readBatch(problem("масса", "flow_rate").build(), file(text, encoding));
    assertThat(batch.toDoubleArray()).isDeepEqualTo(new double[][] {{1, 2.5}});
    assertThat(batch.isEvaluated(0)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x0,b/1,2|no column for x1. Row 1 has x0, b",
        "x0,x1,x2/1,2,3|no variable x2",
        "x0,x1,X1/1,2,3|row 1, column C",
        "x0,x1/1,2/3,|row 3, column B: x1 needs a finite value",
        "x0,x1/1,11|row 2, column B: x1 is 11, outside its bounds of -10 to 10",
        "x0,x1,eval/1,2,failed|row 2, column C",
        "x0,x1,eval,c_violation/1,2,3,|row 2, column D: c_violation is empty",
        "x0,x1,eval/1,2,3|no column for c_violation",
        "id,x0,x1/1.5,1,2|row 2, column A: an id is a whole number",
        "x0,x1|no solutions"
      })
  void namesWhatIsWrong(String text, String message) throws IOException {
    Path path = file(text, "UTF-8");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.readBatch(constrained("x0", "x1"), path))
        .withMessageContaining(message);
  }

  @Test
  void letterCaseTellsNamesApartBeforeAUnitToo() throws IOException {
    Path path = file("t (s),T (K),id (2)/1,2,7", "UTF-8");
    assertThat(Printed.of(Tables.of(Tables.readBatch(problem("T", "t").build(), path))))
        .isEqualTo("id=0 T=2 t (2)=1 eval=_");
  }

  @Test
  void aTableHasTheResultsAndADocumentMarksTheBestFeasibleRow() {
    Problem problem = constrained("a", "b");
    SolutionBatch batch = problem.batchOf(new double[][] {{0, 0}, {1, 2}});
    problem.evaluate(batch);
    Table table = Tables.of(batch);
    assertThat(table.columnNames()).containsExactly("id", "a", "b", "eval", "c_violation");
    assertThat(table.doubleColumn("c_violation").asDoubleArray()).containsExactly(1, 0);
    assertThat(Tables.write(batch, folder.resolve("a.md")))
        .content()
        .endsWith("| 0 | 0 | 0 | 0 | 1 |\n| **1** | **1** | **2** | **5** | **0** |\n");
  }
}
