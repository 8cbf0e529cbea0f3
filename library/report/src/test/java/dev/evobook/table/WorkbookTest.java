package dev.evobook.table;

import static dev.evobook.table.Workbooks.number;
import static dev.evobook.table.Workbooks.row;
import static dev.evobook.table.Workbooks.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class WorkbookTest {
  private static final String NAMES = row(text("t"), text("y"));

  @TempDir Path folder;

  private Table read(Map<String, String> parts) throws IOException {
    return Tables.read(Workbooks.write(folder.resolve("data.xlsx"), parts));
  }

  @Test
  void needsNeitherStylesNorSharedStrings() throws IOException {
    assertThat(Printed.of(read(Workbooks.parts(NAMES + row(number(1), number(2.5)), ""))))
        .isEqualTo("t=1 y=2.5");
  }

  @Test
  void aMergedCellGivesItsValueToEachOfItsRows() throws IOException {
    String rows = NAMES + row(number(10), number(1)) + row("<c/>", number(2));
    rows += row(number(20), number(3)) + row("<c/>", number(4));
    String merges = "<mergeCells><mergeCell ref=\"A2:A3\"/><mergeCell ref=\"A4:A5\"/></mergeCells>";
    assertThat(Printed.of(read(Workbooks.parts(rows, merges))))
        .isEqualTo("t=10,10,20,20 y=1,2,3,4");
  }

  @Test
  void theFormatTellsDurationsDatesTimesAndNumbersApart() throws IOException {
    Map<String, String> parts =
        Workbooks.parts(
            row(text("a"), text("b"), text("c"), text("d"))
                + row(number(1.75, 1), number(45292, 2), number(0.5, 3), number(1.75, 4)),
            "");
    parts.put("xl/styles.xml", Workbooks.STYLES);
    assertThat(Printed.of(read(parts))).isEqualTo("a='42:00:00' b='2024-01-01' c='12:00' d=1.75");
  }

  @Test
  void aFormulaGivesItsResultOrSaysThatItHasNone() throws IOException {
    String calculated = NAMES + row(number(1), "<c><f>A2*2</f><v>2</v></c>");
    assertThat(Printed.of(read(Workbooks.parts(calculated, "")))).isEqualTo("t=1 y=2");
    String bare = NAMES + row(number(1), "<c><f>A2*2</f><v/></c>");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(Workbooks.parts(bare, "")))
        .withMessageContainingAll("row 2, column B", "=A2*2", "never calculated");
  }

  @Test
  void aStyledEmptyCellInTheLastColumnTakesNoRoom() throws IOException {
    String rows = row(number(1), number(2), "<c r=\"XFD1\" s=\"1\"/>").repeat(5000);
    assertThat(read(Workbooks.parts(NAMES + rows, "")).shape()).endsWith("5000 rows X 2 cols");
  }
}
