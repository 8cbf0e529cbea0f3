package dev.evobook.benchmark.speed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Evobook's side of the benchmark runs, and all forms of each function mean the same. No time is
 * judged.
 */
class SpeedSmokeTest {
  private static double[] evals(String form, Workload work) {
    Gson gson = new Gson();
    return gson.fromJson(
        gson.fromJson(Speed.measure(form, work, 0), com.google.gson.JsonObject.class).get("evals"),
        double[].class);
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
    Workload work = Workload.parse(List.of(words.split(" ")));
    assertThat(evals("vectorized", work))
        .hasSize(5)
        .containsExactly(evals("plain", work), within(1e-6));
    assertThat(evals("workers", work)).containsExactly(evals("plain", work));
    assertThat(evals("floor-plain", work)).hasSize(5);
  }
}
