package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned CPU code against the plain array path, in which libtorch does the arithmetic. */
class MatrixAgreementTest {
  private static final Backend ARRAYS = new DeviceBackend(Device.cpu());

  private static void agree(Function<Backend, Matrix> work) {
    ArrayScope.run(
        () -> {
          Matrix tuned = work.apply(Backend.host());
          Matrix plain = work.apply(ARRAYS);
          assertThat(List.of(tuned.rows(), tuned.cols(), tuned.dataType()))
              .isEqualTo(List.of(plain.rows(), plain.cols(), plain.dataType()));
          double[] expected = plain.toDoubles();
          double[] actual = tuned.toDoubles();
          for (int i = 0; i < expected.length; i++) {
            if (Double.compare(actual[i], expected[i]) != 0) {
              assertThat(actual[i])
                  .isCloseTo(expected[i], within(1e-9 * (1 + Math.abs(expected[i]))));
            }
          }
        });
  }

  private static Matrix random(Backend backend, long seed, int rows, int cols) {
    return backend.place(Backend.host().gaussian(seed, rows, cols));
  }

  @Property(tries = 25, seed = "1")
  void elementwiseOperationsAgree(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 9) int rows,
      @ForAll @IntRange(min = 1, max = 9) int cols,
      @ForAll boolean single) {
    DataType type = single ? DataType.FLOAT32 : DataType.FLOAT64;
    int[][] shapes = {{rows, cols}, {1, cols}, {rows, 1}, {1, 1}};
    for (Binary function : Binary.values()) {
      for (int[] left : shapes) {
        for (int[] right : shapes) {
          agree(
              on ->
                  random(on, seed, left[0], left[1])
                      .toType(type)
                      .combine(function, random(on, seed + 1, right[0], right[1])));
        }
      }
    }
    for (Unary function : Unary.values()) {
      agree(on -> random(on, seed, rows, cols).toType(type).map(function));
    }
    for (Binary function : List.of(Binary.ADD, Binary.MIN, Binary.MAX)) {
      agree(on -> random(on, seed, rows, cols).toType(type).reduce(function, 0));
      agree(on -> random(on, seed, rows, cols).toType(type).reduce(function, 1));
    }
    agree(
        on ->
            random(on, seed, rows, 1)
                .less(0)
                .select(random(on, seed + 1, rows, cols), random(on, seed + 2, 1, cols)));
    agree(
        on ->
            random(on, seed, rows, cols)
                .toType(type)
                .clip(on.filled(1, cols, -0.5), on.filled(1, cols, 0.25)));
  }

  @Property(tries = 25, seed = "2")
  void rearrangementsAgree(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 70) int rows,
      @ForAll @IntRange(min = 1, max = 9) int cols,
      @ForAll boolean single) {
    Function<Backend, Matrix> matrix =
        on -> random(on, seed, rows, cols).toType(single ? DataType.FLOAT32 : DataType.FLOAT64);
    int[] some = Arrays.copyOf(new Rng(seed).permutation(rows), rows / 2);
    agree(on -> matrix.apply(on).takeRows(some));
    agree(on -> matrix.apply(on).takeRows());
    Function<Backend, Matrix> picks = on -> on.place(HostMatrix.ofIndices(some));
    agree(on -> matrix.apply(on).takeRows(picks.apply(on)));
    agree(on -> matrix.apply(on).rowRange(1, rows - 1));
    agree(on -> matrix.apply(on).column(cols - 1));
    agree(on -> matrix.apply(on).less(0).nonzero());
    agree(on -> picks.apply(on).runningSums());

    agree(on -> on.row(matrix.apply(on).at(rows * cols - 2)));
    agree(on -> matrix.apply(on).withRows(picks.apply(on), random(on, 1, some.length, cols)));
    agree(on -> matrix.apply(on).concat(random(on, 1, 3, cols)));
    agree(on -> matrix.apply(on).take(picks.apply(on).transpose()));
    agree(on -> matrix.apply(on).take(on.column()));
    agree(on -> matrix.apply(on).with(picks.apply(on), random(on, 1, some.length, 1)));
    agree(on -> matrix.apply(on).overwritten(picks.apply(on), random(on, 1, some.length, 1)));
    agree(
        on ->
            Matrix.takeRows(
                List.of(matrix.apply(on), matrix.apply(on).rowRange(1, rows)),
                picks.apply(on).mul(2)));
    agree(on -> matrix.apply(on).transpose().toType(DataType.FLOAT64));
    agree(on -> matrix.apply(on).matmul(random(on, 1, cols, 5)));
    agree(on -> matrix.apply(on).matmul(random(on, 1, cols, 37)));
    agree(on -> matrix.apply(on).rowDots(random(on, 1, 1, cols)));
    agree(on -> matrix.apply(on).gram(random(on, 1, rows, 1)));
    agree(on -> random(on, 1, rows, 48 + cols).gram(random(on, 2, rows, 1)));
    agree(on -> Matrix.stack(List.of(matrix.apply(on), random(on, 1, 2, cols), matrix.apply(on))));
  }

  @Property(tries = 50, seed = "3")
  void choicesAndOrdersAgree(@ForAll long seed, @ForAll @IntRange(max = 300) int count) {
    assertThat(Backend.host().fractions(seed, count).toDoubles())
        .containsExactly(ArrayScope.call(() -> ARRAYS.fractions(seed, count).toDoubles()));
    for (double probability : new double[] {0, 0.03, 0.5, 1}) {
      agree(on -> on.chosen(seed, count, probability));
    }
    agree(on -> on.range(count));
    agree(on -> on.filled(count, 2, 0.1));
    // Rounding makes ties and -0, and the logarithm NaN and infinities.
    Function<Backend, List<Matrix>> keys =
        on ->
            List.of(
                random(on, seed, count, 1).round().log(), random(on, seed + 1, count, 1).round());
    agree(on -> on.order(keys.apply(on)));
    agree(on -> on.row(count == 0 ? 0 : on.first(keys.apply(on))));
  }

  @ParameterizedTest
  @CsvSource({"7,3,FLOAT64", "7,3,FLOAT32", "301,500,FLOAT64", "3001,50,FLOAT32"})
  void momentsAgree(int rows, int cols, DataType type) {

    agree(
        on -> {
          Matrix.Moments sums =
              random(on, 1, rows, cols)
                  .toType(type)
                  .moments(
                      random(on, 4, 1, cols),
                      random(on, 5, 1, cols).exp(),
                      random(on, 2, rows, 1),
                      false);
          return sums.first().concat(sums.second());
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 10, 80})
  void anEigendecompositionGivesBackItsMatrix(int size) {
    for (Backend on : List.of(Backend.host(), ARRAYS)) {
      ArrayScope.run(
          () -> {
            Matrix root = random(on, size, size, size);
            Matrix symmetric = root.matmul(root.transpose());
            Matrix.Eigen eigen = symmetric.eigen();
            assertThat(eigen.values().toDoubles()).isSorted();
            assertThat(symmetric.eigenvalues().sub(eigen.values()).abs().largest())
                .isLessThan(1e-10);
            assertThat(
                    eigen
                        .vectors()
                        .mul(eigen.values())
                        .matmul(eigen.vectors().transpose())
                        .sub(symmetric)
                        .abs()
                        .largest())
                .isLessThan(1e-10);
            assertThat(
                    eigen
                        .vectors()
                        .transpose()
                        .matmul(eigen.vectors())
                        .sub(on.identity(size))
                        .abs()
                        .largest())
                .isLessThan(1e-12);
          });
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theFusedSamplerEqualsItsDefinition(boolean mirrored) {
    for (Backend on : List.of(Backend.host(), ARRAYS)) {
      ArrayScope.run(
          () -> {
            Matrix center = random(on, 1, 1, 300);
            Matrix scale = random(on, 2, 1, 300).exp();
            double[][] noise = on.gaussian(9, 201, 300).mul(scale).toHost().toRows();
            double[][] steps =
                on.sample(9, 201, center, scale, mirrored, DataType.FLOAT64)
                    .sub(center)
                    .toHost()
                    .toRows();
            for (int row = 0; row < 201; row++) {
              double sign = mirrored && row % 2 == 1 ? -1 : 1;
              assertThat(steps[row])
                  .containsExactly(
                      Arrays.stream(noise[mirrored ? row / 2 : row]).map(v -> sign * v).toArray(),
                      within(1e-12));
            }
          });
    }
  }

  @Test
  void noiseIsStandardNormalAndUncorrelated() {
    int size = 500;
    for (Backend on : List.of(Backend.host(), ARRAYS)) {
      ArrayScope.run(
          () -> {
            Matrix z = on.gaussian(1, size, size);
            double count = (double) size * size;
            // Five standard errors each; the normal's moments are 0, 1 and 3, and 2.275% lie above
            // 2.
            assertThat(z.sum() / count).isCloseTo(0, within(5 / Math.sqrt(count)));
            assertThat(z.square().sum() / count).isCloseTo(1, within(5 * Math.sqrt(2 / count)));
            assertThat(z.square().square().sum() / count)
                .isCloseTo(3, within(5 * Math.sqrt(96 / count)));
            assertThat(z.mul(-1).less(-2).sum() / count)
                .isCloseTo(0.02275, within(5 * Math.sqrt(0.02275 / count)));
            assertThat(z.mul(on.gaussian(2, size, size)).sum() / count)
                .isCloseTo(0, within(5 / Math.sqrt(count)));
            for (Matrix m : List.of(z, z.transpose())) {
              assertThat(m.matmul(m.transpose()).div(size).sub(on.identity(size)).abs().largest())
                  .isLessThan(6.5 / Math.sqrt(size));
            }
          });
    }
  }

  @Test
  void noiseDoesNotDependOnTheThreads() throws Exception {
    Callable<double[]> draw =
        () -> {
          Matrix ones = Backend.host().filled(1, 700, 1);
          Matrix population = Backend.host().sample(5, 400, ones, ones, false, DataType.FLOAT32);
          Matrix weights = Backend.host().gaussian(1, 400, 1);
          return population.moments(ones, ones, weights, false).second().toDoubles();
        };
    double[] usual = draw.call();
    for (int threads : new int[] {1, 7}) {
      ForkJoinPool pool = new ForkJoinPool(threads);
      assertThat(pool.submit(draw).get()).containsExactly(usual);
      pool.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 70})
  void onlyAnOverwritingClipMayChangeItsRows(int cols) {
    Backend host = Backend.host();
    Matrix lower = random(host, 1, 1, cols).sub(0.5);
    Matrix upper = lower.add(1);
    Matrix rows = random(host, 2, 4000, cols);
    double[] before = rows.toDoubles();
    double[] expected = rows.max(lower).min(upper).toDoubles();
    assertThat(rows.clip(lower, upper).toDoubles()).isEqualTo(expected);
    assertThat(rows.toDoubles()).isEqualTo(before).isNotEqualTo(expected);
    assertThat(rows.clipOverwriting(lower, upper).toDoubles()).isEqualTo(expected);
  }
}
