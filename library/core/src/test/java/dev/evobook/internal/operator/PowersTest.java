package dev.evobook.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class PowersTest {
  private static DoubleStream between(double low, double high) {
    return DoubleStream.concat(
        DoubleStream.of(low, high), new Random(1).doubles(100_000, low, high));
  }

  @Test
  void aLogarithmOfAnyFractionIsTheJdksToFourteenPlaces() {
    double error =
        between(-37, 0)
            .map(Math::exp)
            .map(x -> Math.abs(Powers.log(x) - Math.log(x)))
            .max()
            .orElseThrow();
    assertThat(error).isLessThan(1e-14);
  }

  @Test
  void anExponentialIsTheJdksToFourteenDigits() {
    double error =
        between(-37, 37).map(x -> Math.abs(Powers.exp(x) / Math.exp(x) - 1)).max().orElseThrow();
    assertThat(error).isLessThan(1e-14);
  }

  @Test
  void choicesAreExchangedExactlySinceTheirPowerIsOne() {
    assertThat(new double[] {Powers.exp(0.0), Powers.exp(-0.0)}).containsOnly(1);
  }
}
