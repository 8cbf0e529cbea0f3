package dev.evobook.study;

import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StatisticsTest {
  private static double[] of(double... values) {
    return values;
  }

  private static double[] counting(double first, int count) {
    return IntStream.range(0, count).mapToDouble(i -> first + i).toArray();
  }

  /** The p-values are those of scipy.stats.mannwhitneyu(a, b) in SciPy 1.17.1. */
  static Stream<Arguments> scipy() {
    return Stream.of(
        arguments(of(1.1, 2.3, 0.7, 1.9, 3.2), of(2.8, 4.1, 3.9, 5.5, 3.0), 0.031746031746031744),
        arguments(counting(1, 5), counting(6, 5), 0.007936507936507936),
        arguments(of(1, 2, 2, 3, 5, 5, 7), of(2, 4, 5, 6, 8, 8, 9), 0.09339491260159377),
        arguments(counting(0, 15), counting(4.5, 15), 0.01806662299891238),
        arguments(of(1, 4), of(2, 3), 1.0),
        arguments(
            of(1, 2, POSITIVE_INFINITY),
            of(3, POSITIVE_INFINITY, POSITIVE_INFINITY),
            0.3536785173184648),
        arguments(of(2.5, 7.5, 9.5), counting(5, 20), 0.04630152456239412),
        arguments(of(1, 1, 1), of(1, 1, 1), 1.0),
        arguments(of(1), of(2), 1.0),
        arguments(counting(0, 51), counting(100, 51), 3.3036815016661564e-18));
  }

  @ParameterizedTest
  @MethodSource("scipy")
  void rankSumAgreesWithScipy(double[] one, double[] other, double expected) {
    assertThat(Statistics.rankSum(one, other)).isCloseTo(expected, withinPercentage(1e-8));
    assertThat(Statistics.rankSum(other, one)).isCloseTo(expected, withinPercentage(1e-8));
  }

  @Test
  void quartilesAgreeWithNumpy() {
    double[] sample = {1.1, 2.3, 0.7, 1.9, 3.2, 8};
    assertThat(Statistics.quantile(sample, 0.25)).isCloseTo(1.3, within(1e-14));
    assertThat(Statistics.quantile(sample, 0.5)).isCloseTo(2.1, within(1e-14));
    assertThat(Statistics.quantile(sample, 0.75)).isCloseTo(2.975, within(1e-14));
  }

  @Test
  void aRunWithNoValueMovesOnlyTheQuantilesBesideIt() {
    assertThat(Statistics.quantile(of(1, 2, POSITIVE_INFINITY), 0.5)).isEqualTo(2);
    assertThat(Statistics.quantile(of(1, 2, POSITIVE_INFINITY), 0.75)).isEqualTo(POSITIVE_INFINITY);
  }

  /** The expected values are those of SciPy's rankdata and friedmanchisquare. */
  @Test
  void friedmansTestAgreesWithScipyDespiteTies() {
    double[][] results = {
      {1, 2, 3, 4},
      {2, 1, 4, 3},
      {1, 1, 3, 4},
      {1, 3, 2, 2},
      {5, 6, 7, 8},
      {2, 2, 2, 9},
      {3, 1, 2, 4}
    };
    double[][] ranks = Stream.of(results).map(Statistics::ranks).toArray(double[][]::new);
    assertThat(IntStream.range(0, 4).mapToDouble(i -> Statistics.mean(ranks, i)).toArray())
        .containsExactly(of(1.64285714, 1.92857143, 2.78571429, 3.64285714), within(1e-8));
    assertThat(Statistics.friedman(ranks)).isCloseTo(0.01044806455868063, within(1e-13));
    assertThat(Statistics.friedman(new double[][] {{1.5, 1.5}})).isEqualTo(1);
  }

  /** From scipy.stats.studentized_range.ppf(0.95, k, inf), by Demšar's formula. */
  @ParameterizedTest
  @CsvSource({
    "2, 5, 0.8765225405765812",
    "4, 7, 1.772800347090568",
    "10, 24, 2.7650827736868107",
    "40, 24, 13.11974221823321"
  })
  void theCriticalDifferenceAgreesWithScipy(int searchers, int problems, double expected) {
    assertThat(Statistics.nemenyi(searchers, problems)).isCloseTo(expected, within(1e-7));
  }

  @Test
  void theEffectSizeIsScipysUOverThePairs() {
    double[] lower = of(1, 2, 2, 3, 5, 5, 7);
    double[] higher = of(2, 4, 5, 6, 8, 8, 9, POSITIVE_INFINITY);
    assertThat(Statistics.lowerShare(lower, higher)).isCloseTo(0.8035714285714286, within(1e-14));
  }

  @Test
  void holmMultipliesByTheTestsLeftAndNeverDecreases() {
    assertThat(Statistics.holm(of(0.01, 0.04, 0.03, 0.005)))
        .containsExactly(of(0.03, 0.06, 0.06, 0.02), within(1e-15));
    assertThat(Statistics.holm(of(0.6, Double.NaN, 0.7))).containsExactly(1, Double.NaN, 1);
  }
}
