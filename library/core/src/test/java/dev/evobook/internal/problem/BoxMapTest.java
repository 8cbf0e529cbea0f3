package dev.evobook.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.function.TestFunctions;
import dev.evobook.internal.Facades;
import dev.evobook.internal.matrix.Backend;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class BoxMapTest {
  private final BoxMap box =
      new BoxMap(
          Facades.open(TestFunctions.sphere(1).initialBounds(0, 20).bounds(0, 20).build()).domain(),
          Backend.host().row(5));

  @Test
  void bendsWithinTheMarginAndMirrorsBeyondIt() {
    // The margin is 1, so the parabola is (g + 1)^2 / 4, the mirrors are -1 and 21, the period 44.
    assertThat(box.inward(Backend.host().column(7, 1, 0, -1, -2, -9, 21, 22, 51, -37)).toDoubles())
        .containsExactly(7, 1, 0.25, 0, 0.25, 7, 20, 19.75, 7, 7);
  }

  @Property(tries = 100, seed = "1")
  void outwardIsTheInverse(@ForAll @DoubleRange(max = 20) double point) {
    assertThat(box.inward(box.outward(Backend.host().row(point))).sum())
        .isCloseTo(point, within(1e-13));
  }
}
