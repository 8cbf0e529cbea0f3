package dev.evobook.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.function.TestFunctions;
import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ReadLimitsTest {
  @TempDir Path folder;

  /** Prints the size of each file's table, or why it is refused. */
  static final class Child {
    private Child() {}

    public static void main(String[] files) {
      for (String file : files) {
        try {
          System.out.println(Tables.read(file).shape());
        } catch (IllegalArgumentException e) {
          System.out.println(e.getMessage());
        }
      }
    }
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void aSmallHeapTakesASheetfulAndRefusesMoreByItsLimit() throws Exception {
    Path huge = folder.resolve("huge.csv");
    try (var sparse = new RandomAccessFile(huge.toFile(), "rw")) {
      sparse.setLength(100_000_001);
    }
    String text = Workbooks.row(Workbooks.text("a".repeat(10_000_001)));
    List<Path> files =
        List.of(
            file("sheetful.csv", "t,y\n" + "1,2\n".repeat(1_048_576)),
            huge,
            file("long.csv", "1\n".repeat(1_200_001)),
            file("wide.csv", "1,".repeat(200_001)),
            file("full.csv", ("1,".repeat(99) + "1\n").repeat(100_001)),
            file("line.csv", "a".repeat(10_000_001)),
            Workbooks.write(folder.resolve("cell.xlsx"), Workbooks.parts(text, "")));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    List<String> command = new ArrayList<>(List.of(java, "-Xmx512m", "-cp"));
    command.addAll(List.of(System.getProperty("java.class.path"), Child.class.getName()));
    files.forEach(path -> command.add(path.toString()));
    Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .containsSubsequence(
            "1048576 rows X 2 cols",
            "more than 100,000,000 bytes",
            "more than 1,200,000 rows",
            "more than 200,000 columns",
            "more than 10,000,000 cells",
            "line.csv has more than 10,000,000 characters in one row",
            "cell.xlsx has more than 10,000,000 characters in one row");
    assertThat(child.waitFor()).isZero();
  }

  /** Comparing each name with every other would take five billion steps here. */
  @Test
  void aHundredThousandColumnsAreWrittenAndRead() {
    Problem problem = TestFunctions.sphere(100_000).seed(1).build();
    SolutionBatch batch = problem.generateBatch(2);
    Path path = Tables.write(batch, folder.resolve("wide.csv"));
    assertThat(Tables.read(path).columnCount()).isEqualTo(100_002);
    assertThat(Tables.readBatch(problem, path).toDoubleArray()[1])
        .isEqualTo(batch.toDoubleArray()[1]);
  }
}
