package dev.evobook.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;

import ai.djl.Device;
import dev.evobook.internal.memory.ArrayScope;
import dev.evobook.testing.Route;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EqualStretchesTest {
  @ParameterizedTest
  @EnumSource
  void describesTheStretchesOfEqualRows(Route route) {
    Backend on = route.during(() -> Backend.on(Device.cpu()));
    ArrayScope.run(
        () -> {
          EqualStretches runs =
              new EqualStretches(
                  List.of(
                      on.column(1, 1, 1, 1, 2, Double.NaN, Double.NaN),
                      on.column(5, 5, 5, 6, 6, 6, 6)));
          assertThat(runs.starts().toInts()).containsExactly(1, 0, 0, 1, 1, 1, 0);
          assertThat(runs.numbers().toInts()).containsExactly(0, 0, 0, 1, 2, 3, 3);
          assertThat(runs.firsts().toInts()).containsExactly(0, 0, 0, 3, 4, 5, 5);
          assertThat(runs.lasts().toInts()).containsExactly(2, 2, 2, 3, 4, 6, 6);
          assertThat(runs.places().toInts()).containsExactly(0, 1, 2, 0, 0, 0, 1);
          assertThat(runs.sums(on.column(1, 2, 4, 8, 16, 32, 64)).toInts())
              .containsExactly(7, 7, 7, 8, 16, 96, 96);
          assertThat(new EqualStretches(on.column()).sums(on.column()).rows()).isZero();
        });
  }
}
