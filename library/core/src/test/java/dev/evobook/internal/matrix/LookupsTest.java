package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import dev.evobook.internal.memory.ArrayScope;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class LookupsTest {
  private static final List<Backend> BACKENDS = List.of(Backend.host(), Backend.engine());
  private static final double[] EDGES = {
    0.0, -0.0, Double.MIN_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN
  };

  private static double[] keys(int count, int kinds, long seed) {
    Random random = new Random(seed);
    return random
        .ints(count, 0, kinds)
        .mapToDouble(kind -> kind < EDGES.length ? EDGES[kind] : Math.sin(kind))
        .toArray();
  }

  @Property(tries = 60, seed = "1")
  void eachRowFindsTheFirstWithItsValue(
      @ForAll @IntRange(min = 1, max = 300) int count,
      @ForAll @IntRange(min = 1, max = 400) int kinds,
      @ForAll long seed) {
    double[] keys = keys(count, kinds, seed);
    int[] expected = new int[count];
    Arrays.setAll(
        expected,
        row -> IntStream.range(0, row).filter(i -> keys[i] == keys[row]).findFirst().orElse(row));
    for (Backend on : BACKENDS) {
      assertThat(ArrayScope.call(() -> on.firstEquals(on.column(keys)).toInts()))
          .isEqualTo(expected);
    }
  }

  @Property(tries = 60, seed = "2")
  void theValueAtAPlaceIsThatOfTheSortedKeys(
      @ForAll @IntRange(min = 1, max = 100) int count,
      @ForAll @IntRange(min = 1, max = 400) int kinds,
      @ForAll long seed) {
    double[] keys =
        Arrays.stream(keys(count, kinds, seed)).map(k -> Double.isNaN(k) ? 1 : k).toArray();
    double[] sorted = Arrays.stream(keys).map(key -> key + 0).sorted().toArray();
    for (Backend on : BACKENDS) {
      double[] found = new double[count];
      ArrayScope.run(() -> Arrays.setAll(found, place -> on.atPlace(on.column(keys), place) + 0));
      assertThat(found).isEqualTo(sorted);
    }
  }
}
