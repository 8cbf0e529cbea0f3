package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.random.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomColumnsTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 0.01, 0.15, 0.5, 1})
  void everyPositionIsChosenWithTheProbability(double probability) {
    RandomColumns chance = new RandomColumns(Backend.host(), new Rng(1));
    int rounds = 5000;
    double[] shares = new double[400];
    for (int round = 0; round < rounds; round++) {
      int[] chosen = chance.chosen(shares.length, probability).toInts();
      assertThat(IntStream.range(1, chosen.length).allMatch(i -> chosen[i - 1] < chosen[i]))
          .isTrue();
      Arrays.stream(chosen).forEach(position -> shares[position] += 1.0 / rounds);
    }
    double error = Math.sqrt(probability * (1 - probability) / rounds) + 1e-12;
    assertThat(Arrays.stream(shares)).allMatch(share -> Math.abs(share - probability) < 5 * error);
    assertThat(Arrays.stream(shares).average().orElseThrow())
        .isCloseTo(probability, within(5 * error / Math.sqrt(shares.length)));
  }
}
