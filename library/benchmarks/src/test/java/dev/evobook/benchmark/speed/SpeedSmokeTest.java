package dev.evobook.benchmark.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonParser;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The benchmark's Java side runs, and all forms of a function mean the same. No time is judged. */
class SpeedSmokeTest {
  private static double fitness(String json) {
    return JsonParser.parseString(json)
        .getAsJsonObject()
        .getAsJsonArray("evals")
        .get(0)
        .getAsDouble();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "snes rastrigin 10 20 64 3",
        "pgpe sphere 50 20 64 3",
        "cma rosenbrock 10 10 64 3",
        "nsga zdt1 30 20 64 3"
      })
  void allFormsEndAtTheSameFitness(String words) {
    double plain = fitness(Speed.measure("plain", words, 0, 0));
    assertThat(fitness(Speed.measure("vectorized", words, 0, 0))).isCloseTo(plain, within(1e-6));
    assertThat(fitness(Speed.measure("per solution", words, 0, 0))).isCloseTo(plain, within(1e-6));
    assertThat(Speed.recordCost("plain", words, 0)).isFinite();
  }

  @ParameterizedTest
  @ValueSource(strings = {"cma rosenbrock 10 10 64 ", "nsga zdt1 30 20 64 "})
  void thePeersOfTheJvmMakeProgress(String words) {
    assertThat(fitness(JvmPeers.measure(words + 60, 0, 0)))
        .isLessThan(fitness(JvmPeers.measure(words + 1, 0, 0)));
  }
}
