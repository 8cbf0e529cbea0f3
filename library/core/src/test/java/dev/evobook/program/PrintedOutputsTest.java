package dev.evobook.program;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrintedOutputsTest {
  private static Map<String, Object> read(String text) {
    PrintedOutputs reader = new PrintedOutputs();
    byte[] bytes = text.getBytes(UTF_8);
    for (int from = 0; from < bytes.length; from += 3) {
      reader.write(bytes, from, Math.min(3, bytes.length - from));
    }
    return reader.outputs();
  }

  @ParameterizedTest
  @CsvSource({
    "1.5, 1.5",
    "-.5e-3, -0.0005",
    "1.25D+02, 125",
    "0.5-100, 0.5e-100",
    "3., 3",
    "2.5 kg, 2.5",
    "7;, 7",
    "-nan, NaN",
    "Inf, Infinity",
    "-Infinity, -Infinity"
  })
  void numbersAreReadAsProgramsPrintThem(String printed, double value) {
    assertThat(read("  σ max   =  " + printed + "\r\n")).isEqualTo(Map.of("σ max", value));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1,5", "1 200", "1 -2", "2.2k", "1d", "2024-100", "0x10", "******"})
  void whatIsNotPlainlyOneNumberStaysText(String printed) {
    assertThat(read("a = " + printed)).isEqualTo(Map.of("a", printed));
  }

  @Test
  void theLogIsSkippedAndTheLastValueCounts() {
    assertThat(
            read(
                "\uFEFFok=True\nloss = 9\rstep 5 residual = 2\n=====\na == b\nnote: n = 3\nloss = 1"))
        .isEqualTo(Map.of("loss", 1.0, "ok", true));
  }

  @Test
  void jsonIsFoundAmongOtherLines() {
    Map<String, Object> outputs =
        read(
            """
            { a log line
            {not json}
            {
              "loss": 2, "note": "a \\" } b", "gap": null, "bad": NaN,
              "stress": {"peak": 3}, "residuals": [1, -2.5]
            }
            done
            """);
    assertThat((double[]) outputs.remove("residuals")).containsExactly(1, -2.5);
    assertThat(outputs)
        .isEqualTo(
            Map.of(
                "loss",
                2.0,
                "note",
                "a \" } b",
                "gap",
                Double.NaN,
                "bad",
                Double.NaN,
                "stress.peak",
                3.0));
  }

  @Test
  void ofEndlessNamesTheFirstAndTheLastAreKept() {
    String flood =
        IntStream.range(0, 5000).mapToObj(i -> "n" + i + " = 0\n").collect(Collectors.joining());
    assertThat(read("first = 1\n" + flood + "last = 2"))
        .hasSize(1000)
        .containsKeys("first", "last");
  }
}
