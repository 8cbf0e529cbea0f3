package dev.evobook.ranking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.Engines;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class RankingTest {
  private static final double NAN = Double.NaN;
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] AWKWARD = {0, 1, 1, -2.5, 1e308, -1e308, 1e-320, INF, -INF, NAN};

  @Property(tries = 300, seed = "1")
  void betterNeverWeighsLessAndWeightsAreFinite(
      @ForAll Ranking ranking,
      @ForAll @Size(min = 1, max = 12) List<@IntRange(max = 9) Integer> picks) {
    double[] f = picks.stream().mapToDouble(i -> AWKWARD[i]).toArray();
    double[] weights = ranking.rank(f, Sense.MAX);
    assertThat(Arrays.stream(weights)).allMatch(Double::isFinite);
    for (int a = 0; a < f.length; a++) {
      for (int b = 0; b < f.length; b++) {
        if (f[a] > f[b] || (Double.isNaN(f[b]) && !Double.isNaN(f[a]))) {
          assertThat(weights[a]).isGreaterThanOrEqualTo(weights[b]);
        }
      }
    }
    assertThat(ranking.rank(Arrays.stream(f).map(v -> -v).toArray(), Sense.MIN))
        .containsExactly(weights, within(0.0));
  }

  @Test
  void nanIsTheWorstInEitherDirectionAndTiesGoToTheEarlier() {
    assertThat(Ranking.LINEAR.rank(new double[] {NAN, 1, 2})).containsExactly(0, 0.5, 1);
    assertThat(Ranking.LINEAR.rank(new double[] {NAN, 1, 2}, false)).containsExactly(0, 1, 0.5);
    assertThat(Ranking.LINEAR.rank(new double[] {7, 7, 7})).containsExactly(1, 0.5, 0);
  }

  @Test
  void rawMovesWhatIsNotFiniteToTheNearestExtreme() {
    assertThat(Ranking.RAW.rank(new double[] {NAN, INF, -INF, 1, 4}, Sense.MIN))
        .containsExactly(-4, -4, -1, -1, -4);
    assertThat(Ranking.RAW.rank(new double[] {NAN, INF})).containsExactly(0, 0);
    assertThat(Ranking.NORMALIZED.rank(new double[] {0.1, 0.1, 0.1})).containsExactly(0, 0, 0);
  }

  @Test
  void anArrayIsRankedFlatAndKeepsItsShapeAndType() {
    try (NDManager manager = Engines.engine().newBaseManager(Device.cpu())) {
      NDArray weights = Ranking.CENTERED.rank(manager.create(new float[][] {{5, 1, 3}, {2, 6, 4}}));
      assertThat(weights.getShape()).isEqualTo(new Shape(2, 3));
      assertThat(weights.toFloatArray()).containsExactly(0.3f, -0.5f, -0.1f, -0.3f, 0.5f, 0.1f);
    }
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatThrownBy(() -> Ranking.of("best"))
        .hasMessageContaining("linear, centered, nes, normalized or raw");
  }
}
