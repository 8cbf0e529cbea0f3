package dev.evobook.table;

import static dev.evobook.table.Workbooks.number;
import static dev.evobook.table.Workbooks.row;
import static dev.evobook.table.Workbooks.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.problem.Problem;
import dev.evobook.variable.Variable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** Seeded. {@code -Devobook.fuzz=100} makes a hundred times as many files. */
@Tag("slow")
class ReadFuzzTest {
  private static final int SCALE = Integer.getInteger("evobook.fuzz", 1);
  private static final List<String> TEXTS =
      List.of(
          "id,t (s),g,y,c,failure\n1,0.5,a,1.5,0,\n2,1,b,,,lost\n3,2,a,2.5,3,\n",
          "Title\n\nt;g;y\n[s];;kg\n1,5;a;1.234,5\n2;b;3\nTotal;;1.237,5\n",
          "# t y\n1.0D+00 2.5e-1\n2 3\n# end\n",
          "\"t\" \"g\"\n\"1\" 0 \"a\"\n\"2\" 1 \"b\"\n",
          ",0,1\n0,1.5,2.5\n1,\"4,5\",5.5\n",
          "y\n1,5\n\"\"\n3\n",
          "Rate\t100\n\nDate\tt\tg\n2024-01-01 10:00\t1\ta\n2024-01-01 11:00\t2\tb\n");
  private static final List<String> PIECES =
      List.of(
          "\n",
          "\n",
          "\r",
          ",",
          ";",
          "\t",
          " ",
          "  ",
          "\"",
          "\"\"",
          "#",
          "# ",
          "%",
          "|",
          "-",
          "--",
          ".",
          "(",
          ")",
          "[",
          "=",
          "'",
          ":",
          "0",
          "1",
          "99999999999",
          "1e999",
          "E",
          "D",
          "NaN",
          "NA",
          "Total",
          "mean",
          "t",
          "é",
          "\0",
          "\uFEFF",
          "\u00A0",
          "１",
          "٣",
          "∞",
          "sep=;\n",
          "```\n",
          "");

  private final Random random = new Random(1);
  private final Problem problem =
      Problem.simulate(s -> Map.of("y", 1, "c", 1))
          .variables(Variable.stepped("t", 0, 9, 0.5).unit("s"), Variable.choice("g", "a", "b"))
          .minimize("y")
          .constraint("c", "<=", 1)
          .build();

  @TempDir Path folder;

  private <T> T pick(List<T> options) {
    return options.get(random.nextInt(options.size()));
  }

  private String damaged(String sound, int most) {
    var text = new StringBuilder(sound);
    for (int edits = 1 + random.nextInt(most); edits > 0; edits--) {
      int from = random.nextInt(text.length() + 1);
      int to = Math.min(text.length(), from + pick(List.of(0, 0, 1, 1, 3, 10, 40)));
      text.replace(
          from, to, random.nextInt(6) == 0 ? text.substring(from, to).repeat(3) : pick(PIECES));
    }
    return text.toString();
  }

  private ReadOptions anyOptions() {
    ReadOptions options = ReadOptions.detect();
    while (random.nextInt(3) == 0) {
      options =
          pick(
              List.of(
                  options.headerRow(random.nextInt(5)),
                  options.skipLines(random.nextInt(5)),
                  options.lastRow(1 + random.nextInt(5)),
                  options.comment(pick(List.of("", "#", "%", "//", "t"))),
                  options.separator(pick(List.of(',', ';', ' ', '\t'))),
                  options.decimalMark(pick(List.of(',', '.'))),
                  options.text("t")));
    }
    return options;
  }

  /** Returns whether the file gave a table. */
  private boolean readsOrExplains(Path path, String content) {
    ReadOptions options = anyOptions();
    givesResult(path, content, () -> Tables.of(Tables.readBatch(problem, path, options)));
    return givesResult(path, content, () -> Tables.read(path, options));
  }

  private static boolean givesResult(Path path, String content, Supplier<Table> read) {
    try {
      Table table = read.get();
      assertThat(table.columns()).as(content).allMatch(column -> column.size() == table.rowCount());
      return true;
    } catch (RuntimeException e) {
      if (!(e instanceof IllegalArgumentException)
          || !String.valueOf(e.getMessage()).startsWith(path.toString())) {
        throw new AssertionError("No clear error for:\n" + content, e);
      }
      return false;
    }
  }

  @Test
  void damagedTextGivesATableOrAnErrorThatNamesTheFile() throws IOException {
    Path path = folder.resolve("data.csv");
    int read = 0;
    for (int i = 0; i < 800 * SCALE; i++) {
      String text = damaged(pick(TEXTS), 6);
      Files.write(path, text.getBytes(pick(List.of("UTF-8", "UTF-8", "UTF-16LE", "windows-1252"))));
      read += readsOrExplains(path, text) ? 1 : 0;
    }
    assertThat(read).isBetween(80 * SCALE, 720 * SCALE);
  }

  @Test
  void aDamagedWorkbookGivesATableOrAnErrorThatNamesTheFile() throws IOException {
    Path path = folder.resolve("data.xlsx");
    String rows =
        row(text("t"), text("g"), text("y"), text("day"))
            + row(number(1), text("a"), "<c r=\"C2\"><f>A2</f><v>1</v></c>", number(45292, 2))
            + row("<c/>", text("b"), number(2), number(1.75, 1));
    int read = 0;
    for (int i = 0; i < 150 * SCALE; i++) {
      Map<String, String> parts = Workbooks.parts(rows, "<mergeCell ref=\"A2:A3\"/>");
      parts.put("xl/styles.xml", Workbooks.STYLES);
      String name =
          random.nextBoolean() ? "xl/s.xml" : pick(List.copyOf(new TreeSet<>(parts.keySet())));
      // Most damage to the markup is refused by the XML parser, so values are damaged as well.
      String xml = parts.getOrDefault(name, "");
      parts.put(
          name,
          i % 3 == 0
              ? damaged(xml, 2)
              : Pattern.compile("(?<=[>\"])[\\w.:]+(?=[<\"])")
                  .matcher(xml)
                  .replaceAll(value -> random.nextInt(8) == 0 ? damaged(value.group(), 1) : "$0"));
      byte[] bytes = Files.readAllBytes(Workbooks.write(path, parts));
      if (i % 10 == 0) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        Files.write(path, bytes);
      }
      read += readsOrExplains(path, parts.get(name)) ? 1 : 0;
    }
    assertThat(read).isBetween(15 * SCALE, 135 * SCALE);
  }

  @Test
  void aSoundTableInAnyLayoutIsReadRightOrRefused() throws IOException {
    Path path = folder.resolve("data.txt");
    int read = 0;
    for (int i = 0; i < 500 * SCALE; i++) {
      String separator = pick(List.of(",", ", ", ";", "\t", " ", "   ", "|"));
      Locale locale =
          separator.contains(",") ? Locale.ROOT : pick(List.of(Locale.ROOT, Locale.GERMANY));
      List<String> names = List.of("time", "y", "dose", "m").subList(0, 2 + random.nextInt(3));
      double[][] columns = new double[names.size()][2 + random.nextInt(5)];
      List<String> formats =
          names.stream().map(n -> pick(List.of("%.0f", "%.2f", "%.4e"))).toList();
      var text =
          new StringBuilder(pick(List.of("", "", "A title\n\n", "# a, b; c 1\n", "Gain: 5\n")));
      text.append(pick(List.of("", "", "# ", "#")))
          .append(String.join(separator, names))
          .append('\n');
      for (int row = 0; row < columns[0].length; row++) {
        List<String> cells = new ArrayList<>();
        for (int c = 0; c < columns.length; c++) {
          cells.add(String.format(locale, formats.get(c), random.nextDouble(-99, 2000)));
          columns[c][row] = Double.parseDouble(cells.get(c).replace(',', '.'));
        }
        text.append(String.join(separator, cells)).append('\n');
        text.append(random.nextInt(10) == 0 ? pick(List.of("\n", "# paused\n")) : "");
      }
      Files.write(path, text.append(pick(List.of("", "", "# end\n"))).toString().getBytes(UTF_8));
      if (givesResult(path, text.toString(), () -> Tables.read(path))) {
        Table table = Tables.read(path);
        assertThat(table.columnNames()).as("%s", text).isEqualTo(names);
        for (int c = 0; c < columns.length; c++) {
          assertThat(table.doubleColumn(c).asDoubleArray())
              .as("%s", text)
              .containsExactly(columns[c]);
        }
        read++;
      }
    }
    assertThat(read).isGreaterThan(475 * SCALE);
  }
}
