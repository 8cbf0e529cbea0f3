package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.BooleanColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class WriteTest {
  private static final String[] NAMES = {
    "=cmd()", "50% & up", "[a]|<b>*c*", "σ ≤ 1, \"größer\"", "#\\{~^$}", "'-quoted"
  };

  @TempDir Path folder;

  private static Table awkward() {
    double[] values = {1.23456e-9, -0.5, 1000.1, 1000.2, Double.POSITIVE_INFINITY, Double.NaN};
    return Table.create(
        "</title>",
        StringColumn.create("@name", NAMES),
        DoubleColumn.create("mu_movement", values),
        BooleanColumn.create("best", new boolean[] {true, false, false, false, false, false}));
  }

  private String written(String name) throws IOException {
    return Files.readString(Tables.write(awkward(), folder.resolve("new").resolve(name)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.csv", "a.TSV", "a.xlsx"})
  void doublesAndTextComeBackExactlyUnderAGermanLocale(String name) {
    double[] values =
        DoubleStream.concat(
                new Random(1)
                    .longs(1000)
                    .mapToDouble(Double::longBitsToDouble)
                    .filter(Double::isFinite),
                DoubleStream.of(
                    -0.0,
                    1.125,
                    1e15,
                    Double.MIN_VALUE,
                    Double.MAX_VALUE,
                    Double.NEGATIVE_INFINITY))
            .toArray();
    Path path = folder.resolve(name);
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      Table numbers =
          Tables.read(Tables.write(Table.create(DoubleColumn.create("x", values)), path));
      assertThat(numbers.doubleColumn("x").asDoubleArray()).isEqualTo(values);
      Table texts = Tables.read(Tables.write(awkward(), path));
      assertThat(texts.stringColumn("@name").asList()).containsExactly(NAMES);
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void textIsNoFormulaButNumbersStayNumbers() throws IOException {
    assertThat(written("a.csv"))
        .startsWith(
            "\uFEFF'@name,mu_movement,best\n'=cmd(),1.23456E-9,true\n50% & up,-0.5,false\n");
  }

  @Test
  void markdownEscapesRoundsAndMarksTheBest() throws IOException {
    assertThat(written("a.md").lines())
        .startsWith(
            "| @name | mu\\_movement |",
            "| :--- | ---: |",
            "| **=cmd()** | **1.2346e-9** |",
            "| 50% \\& up | -0.5 |",
            "| \\[a\\]\\|\\<b\\>\\*c\\* | 1000.1 |");
  }

  @Test
  void htmlEscapes() throws IOException {
    assertThat(written("a.html"))
        .contains("<title>&lt;/title&gt;", "50% &amp; up", "|&lt;b&gt;*", "<b>=cmd()</b>");
  }

  @Test
  void latexCompilesAndSaysWhatTheTableSays() throws Exception {
    assertThat(written("a.tex"))
        .contains("\\toprule", "{\\bfseries\\boldmath $1.2346\\times10^{-9}$}");
    Files.writeString(
        folder.resolve("paper.tex"),
        "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\\input{new/a}\\end{document}");
    run("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex");
    assertThat(run("pdftotext", "paper.pdf", "-"))
        .contains("50% & up", "=cmd()", "[a]|<b>*c*", "σ");
  }

  private String run(String... command) throws IOException, InterruptedException {
    Process process;
    try {
      process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    } catch (IOException e) {
      return abort("needs " + command[0]);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void anUnknownExtensionListsTheKnownAndWritesNothing() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.write(awkward(), folder.resolve("a.docx")))
        .withMessageContaining(".csv, .tsv, .xlsx, .md, .html or .tex");
    assertThat(folder).isEmptyDirectory();
  }
}
