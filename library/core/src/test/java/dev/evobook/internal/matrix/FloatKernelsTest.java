package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.ndarray.types.DataType;
import dev.evobook.internal.memory.ArrayScope;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The float arithmetic of wide FLOAT32 populations, against the normal law and the plain array
 * path.
 */
@Tag("slow")
class FloatKernelsTest {
  private static final Backend HOST = Backend.host();

  private static Matrix noise(long seed, int rows, int cols) {
    return HOST.sample(
        seed, rows, HOST.filled(1, cols, 0), HOST.filled(1, cols, 1), false, DataType.FLOAT32);
  }

  @Test
  void theNoiseFollowsTheNormalLawIntoItsTails() {
    double[] z = noise(1, 2000, 1001).toDoubles();
    Arrays.sort(z);
    for (double edge = -4.5; edge <= 4.5; edge += 0.25) {
      double share = Erf.erfc(-edge / Math.sqrt(2)) / 2;
      int below = Math.abs(Arrays.binarySearch(z, edge) + 1);
      // Five standard errors of a binomial count.
      assertThat((double) below)
          .as("below %s", edge)
          .isCloseTo(share * z.length, within(5 * Math.sqrt(z.length * share * (1 - share))));
    }
  }

  /** Of 500 columns several rows share a block, and of 2,500 a row takes more than one. */
  @ParameterizedTest
  @ValueSource(ints = {500, 2500})
  void rowsColumnsAndSeedsAreUncorrelatedAndSoAreTheirSizes(int cols) {
    int rows = 1000;
    Matrix z = noise(1, rows, cols).toType(DataType.FLOAT64);
    assertThat(z.mul(noise(2, rows, cols)).sum() / Math.sqrt(rows * cols))
        .isCloseTo(0, within(5.0));
    // |z| has the mean sqrt(2 / pi) and the variance 1 - 2 / pi.
    Matrix sizes = z.abs().sub(Math.sqrt(2 / Math.PI)).div(Math.sqrt(1 - 2 / Math.PI));
    for (Matrix m : List.of(z, z.transpose(), sizes, sizes.transpose())) {
      Matrix offDiagonal =
          m.matmul(m.transpose()).div(m.cols()).mul(HOST.identity(m.rows()).less(0.5));
      assertThat(offDiagonal.abs().largest()).isLessThan(6.5 / Math.sqrt(m.cols()));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {64, 101, 5000})
  void anyRowsCanBeMadeAgainAndMirroredOnesAreOpposite(int cols) {
    Matrix center = HOST.gaussian(1, 1, cols);
    Matrix scale = HOST.gaussian(2, 1, cols).abs();
    HostMatrix rows = HOST.sample(3, 41, center, scale, true, DataType.FLOAT32).toHost();
    assertThat(rows.draw().rows(17, 41).toDoubles())
        .isEqualTo(rows.takeRows(IntStream.range(17, 41).toArray()).toDoubles());
    Matrix steps =
        noise(3, 21, cols).takeRows(IntStream.range(0, 41).map(i -> i / 2).toArray()).mul(scale);
    Matrix expected =
        center.add(
            steps.mul(
                HOST.column(IntStream.range(0, 41).mapToDouble(i -> 1 - 2 * (i % 2)).toArray())));
    // Four roundings of numbers below 32.
    assertThat(rows.sub(expected).abs().largest()).isLessThan(4 * Math.ulp(16f));
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1e100,1", "1,1e-30"})
  void momentsAgreeWithThePlainArrayPathToFloatsPrecision(double weight, double deviation) {
    Matrix samples = noise(1, 301, 500);
    Matrix center = HOST.gaussian(2, 1, 500).toType(DataType.FLOAT32);
    Matrix scale = HOST.gaussian(3, 1, 500).exp().mul(deviation);
    double[] weights = HOST.gaussian(4, 1, 301).mul(weight).toDoubles();
    Matrix.Moments tuned = samples.moments(center, scale, Backend.host().column(weights), false);
    ArrayScope.run(
        () -> {
          Matrix placed = new DeviceBackend(Device.cpu()).place(samples);
          Matrix.Moments plain =
              placed.moments(center, scale, Backend.host().column(weights), false);
          // A sum of 38 terms a group, of six roundings each, errs by at most 44 eps of their
          // sizes.
          Matrix z = samples.sub(center).div(scale);
          Matrix sizes = HOST.row(weights).abs().mul(44 * 0x1p-24);
          assertThat(tuned.first().sub(plain.first()).abs().div(sizes.matmul(z.abs())).largest())
              .isLessThan(1);
          assertThat(
                  tuned.second().sub(plain.second()).abs().div(sizes.matmul(z.square())).largest())
              .isLessThan(1);
        });
  }

  @ParameterizedTest
  @CsvSource({"2,64", "41,100", "302,500"})
  void oneRowOfAMirroredPairStandsForBoth(int rows, int cols) {
    Matrix center = HOST.filled(1, cols, 0);
    Matrix scale = HOST.gaussian(3, 1, cols).exp();
    Matrix samples = HOST.sample(1, rows, center, scale, true, DataType.FLOAT32);
    Matrix weights = HOST.gaussian(4, rows, 1);
    Matrix.Moments found = samples.moments(center, scale, weights, true);
    Matrix z = samples.div(scale);
    Matrix row = weights.transpose();
    Matrix sizes = row.abs().mul(44 * 0x1p-24);
    assertThat(found.first().sub(row.matmul(z)).abs().div(sizes.matmul(z.abs())).largest())
        .isLessThan(1);
    assertThat(
            found
                .second()
                .sub(row.matmul(z.square()))
                .abs()
                .div(sizes.matmul(z.square()))
                .largest())
        .isLessThan(1);
  }
}
