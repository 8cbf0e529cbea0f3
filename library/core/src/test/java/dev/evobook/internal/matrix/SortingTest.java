package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SortingTest {
  private static final double[] AWKWARD = {
    0, 1, 1, 2, -1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN
  };

  @Property(tries = 200, seed = "1")
  void agreesWithJavasStableSort(
      @ForAll long seed, @ForAll @IntRange(max = 600) int size, @ForAll boolean clustered) {
    Random random = new Random(seed);
    double[] keys = new double[size];
    Arrays.setAll(
        keys,
        i ->
            random.nextInt(4) == 0
                ? AWKWARD[random.nextInt(8)]
                : clustered
                    ? 1 + random.nextGaussian() * 1e-13
                    : Math.scalb(random.nextGaussian(), random.nextInt(1 + size % 3 * 500)));
    int[] expected =
        IntStream.range(0, size)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .mapToInt(i -> i)
            .toArray();
    assertThat(Sorting.order(keys)).isEqualTo(expected);
    double[] groups = random.ints(size, 0, 1 + size / 20).asDoubleStream().toArray();
    assertThat(Sorting.order(groups, keys))
        .isEqualTo(
            Arrays.stream(expected)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> groups[i]))
                .mapToInt(i -> i)
                .toArray());
  }

  @Property(tries = 200, seed = "2")
  void paretoFrontsAgreeWithPeelingByDefinition(
      @ForAll long seed,
      @ForAll @IntRange(max = 60) int size,
      @ForAll @IntRange(min = 1, max = 4) int objectives) {
    Random random = new Random(seed);
    double[][] costs = new double[objectives][size];
    for (double[] column : costs) {
      Arrays.setAll(
          column,
          i ->
              random.nextBoolean()
                  ? AWKWARD[random.nextInt(7)]
                  : 1 + random.nextInt(9) * Math.ulp(1.0));
    }
    int[] expected = new int[size];
    List<Integer> left = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    for (int front = 0; !left.isEmpty(); front++) {
      List<Integer> peeled =
          left.stream()
              .filter(
                  b ->
                      left.stream()
                          .noneMatch(
                              a ->
                                  Arrays.stream(costs).allMatch(c -> c[a] <= c[b])
                                      && Arrays.stream(costs).anyMatch(c -> c[a] < c[b])))
              .toList();
      for (int row : peeled) {
        expected[row] = front;
      }
      left.removeAll(peeled);
    }
    assertThat(HostPareto.fronts(costs)).isEqualTo(expected);
  }
}
