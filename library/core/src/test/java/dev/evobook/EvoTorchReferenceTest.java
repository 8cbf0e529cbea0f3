package dev.evobook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrays;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.evobook.constraint.Constraints;
import dev.evobook.constraint.LogBarrier;
import dev.evobook.constraint.Penalty;
import dev.evobook.internal.memory.Engines;
import dev.evobook.ranking.Ranking;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Rankers and constraints against what EvoTorch 0.6.1 returned in FLOAT64. */
class EvoTorchReferenceTest {
  private final NDManager manager = Engines.engine().newBaseManager(Device.cpu());

  static List<JsonObject> cases() throws IOException {
    String text = Files.readString(Path.of("src/test/resources/reference/evotorch-0.6.1.json"));
    return JsonParser.parseString(text).getAsJsonArray().asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @AfterEach
  void close() {
    manager.close();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void agreesTo1e12(JsonObject given) {
    NDArray result =
        switch (given.get("function").getAsString()) {
          case "rank" ->
              Ranking.of(given.get("method").getAsString())
                  .rank(
                      array(given.get("fitnesses")), given.get("higher_is_better").getAsBoolean());
          case "violation" ->
              Constraints.violation(
                  array(given.get("lhs")),
                  given.get("comparison").getAsString(),
                  array(given.get("rhs")));
          case "penalty" ->
              Penalty.withSign(given.get("penalty_sign").getAsString())
                  .linear(option(given, "linear", 0))
                  .step(option(given, "step", 0))
                  .exp(option(given, "exp", Double.NaN))
                  .expInf(option(given, "exp_inf", Double.POSITIVE_INFINITY))
                  .of(
                      array(given.get("lhs")),
                      given.get("comparison").getAsString(),
                      array(given.get("rhs")));
          default ->
              LogBarrier.withSign(given.get("penalty_sign").getAsString())
                  .sharpness(option(given, "sharpness", 1))
                  .inf(option(given, "inf", Double.POSITIVE_INFINITY))
                  .of(
                      array(given.get("lhs")),
                      given.get("comparison").getAsString(),
                      array(given.get("rhs")));
        };
    NDArray expected = array(given.get("result"));
    assertThat(result.getShape()).isEqualTo(expected.getShape());
    double[] wanted = expected.toDoubleArray();
    double[] got = result.toDoubleArray();
    for (int i = 0; i < wanted.length; i++) {
      assertThat(got[i]).isCloseTo(wanted[i], within(1e-12));
    }
  }

  private NDArray option(JsonObject given, String name, double byDefault) {
    return given.has(name) ? array(given.get(name)) : manager.create(byDefault);
  }

  private NDArray array(JsonElement value) {
    if (!value.isJsonArray()) {
      return manager.create(Double.parseDouble(value.getAsString()));
    }
    return NDArrays.stack(
        new NDList(value.getAsJsonArray().asList().stream().map(this::array).toList()));
  }
}
