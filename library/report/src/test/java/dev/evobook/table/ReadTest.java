package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class ReadTest {
  @TempDir Path folder;

  private Path file(String text, String encoding) throws IOException {
    return Files.write(folder.resolve("data.csv"), text.getBytes(encoding));
  }

  private Path file(String text) throws IOException {
    return file(text, "UTF-8");
  }

  private static double[] numbers(Table table, String column) {
    return table.doubleColumn(column).asDoubleArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n1.5,-2\n1234.25,0.125\n",
        "\uFEFFX , Y\r\n1.5, -2\r\n1234.25, 0.125",
        "y\tx\r-2\t1.5\r0.125\t1234.25\r",
        "x;y\n1,5;-2\n1.234,25;0,125\n;\n;\n",
        "x;y;\n1,5;−2;\n\n1\u00A0234,25;1,25E-01;\n",
        "\"x\",\"y\"\n\"1,5\",\"-2\"\n\"1234,25\",\"0,125\"\n",
        "x,y\n1.5,(2)\n\"1,234.25\",.125\n",
        "sep=;\nx;y\n1.5;-2\n1234.25;0.125\n",
        "Calibration, second try\n\nx,y\n1.5,-2\n1234.25,0.125\n",
        "Operator,Ann\nRate,100\n\nx,y\n1.5,-2\n1234.25,0.125\n",
        "# Exported: May 1, 2024\n# x,y\n1.5,-2\n1234.25,0.125\n",
        "x,y\n[mm],kPa\n1.5,-2\n1234.25,0.125\n",
        "n,x,y\na,1.5,-2\nb,1234.25,0.125\nTotal,1235.75,-1.875\n",
        "x,y,note\n1.5,-2,a;b\n1234.25,0.125,\"c;\nd\"\n",
        ",x,y\n0,1.5,-2\n1,1234.25,0.125\n",
        "   x       y\n   1.5   -2\n1234.25  0.125\n"
      })
  void readsTheSameNumbersHoweverTheyWereSaved(String text) throws IOException {
    Table table = Tables.read(file(text));
    assertThat(numbers(table, "x")).containsExactly(1.5, 1234.25);
    assertThat(numbers(table, "y")).containsExactly(-2, 0.125);
  }

  @ParameterizedTest
  @CsvSource({"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "X-UTF-32LE-BOM", "windows-1252"})
  void findsTheEncoding(String encoding) throws IOException {
    Table table = Tables.read(file("Größe (µm);T (°C)\n1,5;20\n", encoding));
    assertThat(table.columnNames()).containsExactly("Größe (µm)", "T (°C)");
  }

  @Test
  void asksForACodePageOnlyWhereItMatters() throws IOException {
    assertThat(numbers(Tables.read(file("Опыт\nx,y\n1,2\n", "windows-1251")), "y"))
        .containsExactly(2);
    Path path = file("x,масса\n1,2\n", "windows-1251");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.read(path))
        .withMessageContainingAll("row 1, column B", "encoding(");
    assertThat(Tables.read(path, ReadOptions.detect().encoding("windows-1251")).columnNames())
        .containsExactly("x", "масса");
  }

  static Stream<List<String>> doubtfulFiles() {
    return Stream.of(
        List.of("x;y\n1.234;2\n", "row 2, column A", "1.234 or 1234", "decimalMark"),
        List.of("x\ty\n1\t2,500\n", "row 2, column B", "2500 or 2.5"),
        List.of("x,y\n1,5,2,5\n3,5,4,5\n", "row 2, column C", "beyond the last name"),
        List.of("x,y\n1,2\n\n3,4o\n5,6\n", "row 4, column B", "\"4o\" under \"y\""),
        List.of("x,y\n1,#DIV/0!\n3,4\n5,6\n", "row 2, column B", "#DIV/0!"),
        List.of("x,y\n1,2\n3,10²\n5,6\n", "row 3, column B"),
        List.of("x,y\n1,2 kg\n3,4 kg\n", "row 2, column B", "unit"),
        List.of("x,y\n1,2\n3,\"4\n5,6\n", "row 3", "quote"),
        List.of("in,out\nx,y\n1,2\n3,4\n", "rows 1 and 2", "headerRow"),
        List.of("name,2020\na,1\nb,2\n", "row 1", "headerRow"),
        List.of("n,y\na,<0.01\nb,0.5\nc,0.7\n", "row 2", "\"<0.01\", which is not a number"),
        List.of("1 2 3\n4 5\n6 7 8\n", "row 2, \"4 5\", has 2 cells"),
        List.of("stamp y\n2024-01-01 10:00 1.5\n2024-01-01 11:00 2.5\n", "separator(' ')"),
        List.of("\n\n", "no rows"));
  }

  @ParameterizedTest
  @MethodSource("doubtfulFiles")
  void namesWhatIsWrongOrInDoubt(List<String> textAndMessage) throws IOException {
    Path path = file(textAndMessage.get(0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.read(path))
        .withMessageContainingAll(textAndMessage.stream().skip(1).toArray(String[]::new));
  }

  @Test
  void optionsSettleTheDoubt() throws IOException {
    var options = ReadOptions.detect().headerRow(2).decimalMark(',').text("code");
    Table table = Tables.read(file("in;out\ncode;y\n007;1.234\n"), options);
    assertThat(table.stringColumn("code").asList()).containsExactly("007");
    assertThat(numbers(table, "y")).containsExactly(1234);
  }

  @Test
  void losesNoRowOrColumn() throws IOException {
    assertThat(numbers(Tables.read(file("1,2\n3,4\n")), "A")).containsExactly(1, 3);
    assertThat(numbers(Tables.read(file("x\n1,5\n2\n")), "x")).containsExactly(1.5, 2);
    assertThat(numbers(Tables.read(file("x,y\n1,\n2,n/a\n3,4\n5,6\n")), "y"))
        .containsExactly(Double.NaN, Double.NaN, 4, 6);
    assertThat(Tables.read(file("t,T\n1,2\n")).columnNames()).containsExactly("t", "T (2)");
    assertThat(Tables.read(file("a,b\nred,green\nblue,grey\n")).rowCount()).isEqualTo(2);
  }

  private Path workbook(String... sheetsWithData) throws IOException {
    Path path = folder.resolve("data.xlsx");
    try (var out = Files.newOutputStream(path);
        var workbook = new Workbook(out, "Test", "1.0")) {
      workbook.newWorksheet("Notes").value(0, 0, "Measured in spring");
      for (String name : sheetsWithData) {
        Worksheet sheet = workbook.newWorksheet(name);
        sheet.value(0, 0, "A title");
        sheet.value(2, 1, "day");
        sheet.value(2, 2, "y");
        sheet.value(3, 1, LocalDate.of(2024, 5, 1));
        sheet.style(3, 1).format("dd.mm.yyyy").set();
        sheet.value(3, 2, 1.234);
      }
    }
    return path;
  }

  @Test
  void findsTheTableInAWorkbook() throws IOException {
    Table table = Tables.read(workbook("Data"));
    assertThat(table.stringColumn("day").asList()).containsExactly("2024-05-01");
    assertThat(numbers(table, "y")).containsExactly(1.234);
  }

  @Test
  void asksWhichOfSeveralSheets() throws IOException {
    Path path = workbook("Monday", "Tuesday");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.read(path))
        .withMessageContainingAll("Monday, Tuesday", "sheet(name)");
    assertThat(Tables.read(path, ReadOptions.detect().sheet("tuesday")).rowCount()).isEqualTo(1);
  }

  @Test
  void explainsAMissingOrDamagedFile() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.read(folder.resolve("absent.csv")))
        .withMessageContaining("no file");
    Path cut = Files.write(folder.resolve("cut.xlsx"), "PK\3\4 and no more".getBytes(UTF_8));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tables.read(cut))
        .withMessageContaining("not a readable xlsx");
  }
}
