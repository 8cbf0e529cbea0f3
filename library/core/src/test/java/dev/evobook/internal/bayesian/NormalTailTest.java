package dev.evobook.internal.bayesian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are mpmath's, at 60 digits. */
class NormalTailTest {
  @ParameterizedTest
  @CsvSource({
    "4, -3.16717433774893e-5, 1.3862961474329",
    "0, -0.693147180559945, -0.918938533204673",
    "-2.5, -5.08164827727869, -6.21254164544351",
    "-3.5, -8.36606530834409, -9.74681003776539",
    "-40, -804.608442013754, -808.29856835662",
    "-10000, -50000010.1292789, -50000019.3396193"
  })
  void isExactFarIntoTheTail(double z, double logBelow, double logImprovement) {
    assertThat(NormalTail.logBelow(z)).isCloseTo(logBelow, withinPercentage(1e-8));
    assertThat(NormalTail.logImprovement(z)).isCloseTo(logImprovement, withinPercentage(1e-8));
  }

  @Test
  void aNarrowIntervalInEitherTailKeepsItsDigits() {
    assertThat(NormalTail.logBetween(30, 30.01))
        .isEqualTo(NormalTail.logBetween(-30.01, -30))
        .isCloseTo(-455.670376958586, withinPercentage(1e-8));
  }
}
