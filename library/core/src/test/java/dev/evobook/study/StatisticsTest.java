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

  @Test
  void holmMultipliesByTheTestsLeftAndNeverDecreases() {
    assertThat(Statistics.holm(of(0.01, 0.04, 0.03, 0.005)))
        .containsExactly(of(0.03, 0.06, 0.06, 0.02), within(1e-15));
    assertThat(Statistics.holm(of(0.6, Double.NaN, 0.7))).containsExactly(1, Double.NaN, 1);
  }
}
