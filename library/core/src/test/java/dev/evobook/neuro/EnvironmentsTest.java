package dev.evobook.neuro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.internal.random.Rng;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The expected trajectories were recorded from Gymnasium by resources/gymnasium/record.py. */
class EnvironmentsTest {
  @Test
  void cartPoleFollowsGymnasium() throws IOException {
    follow("CartPole-v1", CartPole::startAt, 3);
    assertThat(new CartPole().maxSteps()).isEqualTo(500);
  }

  @Test
  void pendulumFollowsGymnasium() throws IOException {
    follow("Pendulum-v1", Pendulum::startAt, 2);
    assertThat(new Pendulum().maxSteps()).isEqualTo(200);
  }

  @Test
  void episodesStartWhereGymnasiumsDo() {
    List<RandomGenerator> streams =
        IntStream.range(0, 3000).<RandomGenerator>mapToObj(Rng::new).toList();
    double[][] carts = new CartPole().start(streams).observe();
    IntStream.range(0, 4)
        .forEach(i -> spans(Arrays.stream(carts).mapToDouble(seen -> seen[i]), 0.05));
    double[][] rods = new Pendulum().start(streams).observe();
    spans(Arrays.stream(rods).mapToDouble(seen -> Math.atan2(seen[1], seen[0])), Math.PI);
    spans(Arrays.stream(rods).mapToDouble(seen -> seen[2]), 1);
  }

  @Test
  void outputsBecomeActions() {
    assertThat(ActionSpace.discrete(3).action(-3, -1, -2)).containsExactly(1);
    assertThat(
            ActionSpace.continuous(new double[] {-1, 0, 0}, new double[] {1, 2, 2})
                .action(-5, 5, 0.5))
        .containsExactly(-1, 2, 0.5);
    assertThatThrownBy(() -> ActionSpace.continuous(new double[] {1}, new double[] {0}))
        .hasMessageContaining("no smaller");
    assertThatThrownBy(() -> ActionSpace.discrete(1)).hasMessageContaining("at least 2");
  }

  private static void spans(DoubleStream values, double limit) {
    var range = values.summaryStatistics();
    assertThat(range.getMin()).isBetween(-limit, -0.99 * limit);
    assertThat(range.getMax()).isBetween(0.99 * limit, limit);
  }

  private static void follow(
      String name, Function<double[][], Environment.Episodes> start, int count) throws IOException {
    String text;
    try (InputStream in =
        Objects.requireNonNull(
            EnvironmentsTest.class.getResourceAsStream("/gymnasium/" + name + ".txt"))) {
      text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
    List<String> recordings = Arrays.stream(text.split("start ")).skip(1).toList();
    assertThat(recordings).hasSize(count);
    for (String recording : recordings) {
      List<double[]> lines =
          recording
              .lines()
              .map(
                  line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
              .toList();
      Environment.Episodes episode = start.apply(new double[][] {lines.get(0)});
      for (double[] line : lines.subList(1, lines.size())) {
        assertThat(episode.step(new double[][] {{line[0]}})[0]).isCloseTo(line[1], within(1e-8));
        assertThat(episode.isOver(0)).isEqualTo(line[2] == 1);
        // Gymnasium rounds its observations to FLOAT32.
        assertThat(episode.observe()[0])
            .containsExactly(Arrays.copyOfRange(line, 3, line.length), within(1e-6));
      }
    }
  }
}
