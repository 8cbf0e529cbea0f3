package dev.evobook.function;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BbobTest {
  /** The last reaches outside the box, where some of the functions add a penalty. */
  private static final double[] REACHES = {0.3, 2, 5, 7};

  static IntStream functions() {
    return IntStream.rangeClosed(1, 24);
  }

  @ParameterizedTest
  @MethodSource("functions")
  void agreesWithCoco(int function) throws Exception {
    List<double[]> cases = recorded(function);
    assertThat(cases).hasSizeGreaterThanOrEqualTo(7);
    for (double[] row : cases) {
      int length = (int) row[1];
      Bbob problem = Bbob.problem(function, length, (int) row[2]);
      assertThat(problem.optimum()).isEqualTo(row[3]);
      var unbounded = BbobFunctions.error(new BbobInstance(function, length, problem.instance()));
      for (int k = 0; k < REACHES.length; k++) {
        double reach = REACHES[k];
        double[] x = BbobMaps.vector(length, i -> reach * Math.sin(reach + 2.4 * i));
        double value = reach <= 5 ? value(problem, x) : unbounded.evaluate(x) + problem.optimum();
        assertClose(problem, value, row[4 + k]);
      }
      if (length == 2) {
        assertClose(problem, value(problem, row[8], row[9]), problem.optimum());
        assertClose(problem, value(problem, 0.999 * row[8], 0.999 * row[9]), row[10]);
      }
    }
  }

  @Test
  void theSuiteHasEachFunctionInEachInstance() {
    assertThat(Bbob.suite(2, 1, 4))
        .hasSize(48)
        .map(Problem::name)
        .doesNotHaveDuplicates()
        .contains("f8 Rosenbrock (2-D, i4)");
  }

  @Test
  void numbersOutOfRangeAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bbob.problem(25, 5, 1))
        .withMessage("A BBOB function is from 1 to 24, not 25.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bbob.problem(1, 1, 1))
        .withMessageContaining("length");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Bbob.problem(1, 5, 0))
        .withMessageContaining("instance");
  }

  private static void assertClose(Problem problem, double actual, double expected) {
    assertThat(actual).as(problem.name()).isCloseTo(expected, within(1e-9 * Math.abs(expected)));
  }

  private static double value(Problem problem, double... x) {
    SolutionBatch batch = problem.batchOf(x);
    problem.evaluate(batch);
    return batch.get(0).eval();
  }

  private static List<double[]> recorded(int function) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/bbob/values.txt")).stream()
        .filter(line -> line.startsWith(function + " "))
        .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}
