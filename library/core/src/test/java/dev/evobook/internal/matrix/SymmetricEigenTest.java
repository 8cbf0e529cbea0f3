package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.memory.ArrayScope;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetricEigenTest {
  private static Matrix symmetric(int size, ToDoubleBiFunction<Integer, Integer> entry) {
    double[] values = new double[size * size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        values[i * size + j] = entry.applyAsDouble(i, j);
        values[j * size + i] = values[i * size + j];
      }
    }
    return Backend.host().of(size, size, values);
  }

  @Test
  void theSecondDifferenceHasItsKnownValues() {
    double[] known = new double[40];
    Arrays.setAll(known, k -> 2 - 2 * Math.cos((k + 1) * Math.PI / 41));
    Matrix matrix = symmetric(40, (i, j) -> i - j == 0 ? 2 : i - j == 1 ? -1 : 0);
    assertThat(SymmetricEigen.valuesOf(matrix.toHost()).toDoubles())
        .containsExactly(known, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 7, 21, 64, 128})
  void awkwardMatricesHaveLapacksValuesAndPerpendicularVectors(int size) {
    Random random = new Random(size);
    Map<String, ToDoubleBiFunction<Integer, Integer>> kinds =
        Map.ofEntries(
            Map.entry("zero", (i, j) -> 0),
            Map.entry("diagonal", (i, j) -> i - j == 0 ? i % 3 - 1 : 0),
            Map.entry("rank one", (i, j) -> 1),
            Map.entry("empty diagonal", (i, j) -> i - j == 1 ? 1 : 0),
            Map.entry("Hilbert", (i, j) -> 1.0 / (i + j + 1)),
            Map.entry(
                "Wilkinson", (i, j) -> i - j == 0 ? Math.abs(i - size / 2) : i - j == 1 ? 1 : 0),
            Map.entry("falling", (i, j) -> Math.cos(i * j) * Math.pow(1e-9, i + j)),
            Map.entry("rising", (i, j) -> Math.cos(i * j) * Math.pow(1e-9, 2 * size - i - j)),
            Map.entry(
                "nearly the identity", (i, j) -> i - j == 0 ? 1 : 1e-15 * Math.sin(i + 7 * j)),
            Map.entry("blocks", (i, j) -> i / 3 == j / 3 ? Math.sin(i + 7 * j) : 0),
            Map.entry("vast", (i, j) -> 1e300 * Math.sin(i + 7 * j * j)),
            Map.entry("tiny", (i, j) -> 1e-300 * Math.sin(i + 7 * j * j)));
    kinds.forEach((kind, entry) -> check(kind, symmetric(size, entry)));
    for (int round = 0; round < 10; round++) {
      check(
          "wild",
          symmetric(size, (i, j) -> random.nextGaussian() * Math.pow(10, -random.nextInt(300))));
    }
  }

  private static void check(String kind, Matrix matrix) {
    Matrix.Eigen eigen = SymmetricEigen.of(matrix.toHost());
    Matrix lapack = ArrayScope.call(() -> Backend.engine().place(matrix).eigenvalues().toHost());
    double tolerance = 1e-13 * lapack.abs().largest();
    Matrix vectors = eigen.vectors();
    assertThat(distance(eigen.values(), lapack)).as(kind).isLessThanOrEqualTo(tolerance);
    assertThat(distance(matrix.matmul(vectors), vectors.mul(eigen.values())))
        .as(kind)
        .isLessThanOrEqualTo(tolerance);
    assertThat(distance(vectors.transpose().matmul(vectors), Backend.host().identity(matrix.rows)))
        .as(kind)
        .isLessThan(1e-13);
  }

  private static double distance(Matrix a, Matrix b) {
    return a.sub(b).abs().largest();
  }
}
