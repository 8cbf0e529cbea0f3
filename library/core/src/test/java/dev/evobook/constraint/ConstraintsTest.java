package dev.evobook.constraint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import dev.evobook.internal.memory.Engines;
import dev.evobook.memory.Memory;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ConstraintsTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] SIDES = {-2, 0, 0.5, 1, 3, INF, -INF, Double.NaN};
  private static final NDManager MANAGER = Engines.engine().newBaseManager(Device.cpu());

  @Property(tries = 100, seed = "1")
  void broadcastingEqualsTheScalarFormAtEveryPosition(
      @ForAll long seed, @ForAll Comparison comparison, @ForAll boolean plus) {
    Random random = new Random(seed);
    double[] lhs = random.ints(3, 0, 8).mapToDouble(i -> SIDES[i]).toArray();
    double[] rhs = random.ints(4, 0, 8).mapToDouble(i -> SIDES[i]).toArray();
    double[] option = {random.nextInt(3), 0.5 + random.nextInt(3)};
    String sign = plus ? "+" : "-";
    Memory.scope(
        () -> {
          NDArray left = MANAGER.create(lhs).reshape(3, 1);
          NDArray right = MANAGER.create(rhs);
          NDArray options = MANAGER.create(option).reshape(2, 1, 1);
          NDArray penalties =
              Penalty.withSign(sign)
                  .linear(options)
                  .step(1)
                  .exp(options)
                  .expInf(9)
                  .of(left, comparison, right);
          NDArray barriers =
              comparison == Comparison.EQUAL
                  ? null
                  : LogBarrier.withSign(sign)
                      .sharpness(options.add(1))
                      .inf(4)
                      .of(left, comparison, right);
          assertThat(penalties.getShape()).isEqualTo(new Shape(2, 3, 4));
          for (int at = 0; at < 24; at++) {
            double k = option[at / 12];
            double l = lhs[at / 4 % 3];
            double r = rhs[at % 4];
            assertThat(penalties.toDoubleArray()[at])
                .isCloseTo(
                    Penalty.withSign(sign).linear(k).step(1).exp(k).expInf(9).of(l, comparison, r),
                    within(1e-12));
            if (barriers != null) {
              assertThat(barriers.toDoubleArray()[at])
                  .isCloseTo(
                      LogBarrier.withSign(sign).sharpness(k + 1).inf(4).of(l, comparison, r),
                      within(1e-12));
            }
          }
        });
  }

  @Test
  void scalarsFollowTheFormulas() {
    assertThat(Constraints.violation(5, "<=", 2)).isEqualTo(3);
    assertThat(Constraints.violation(5, ">=", 2)).isZero();
    assertThat(Constraints.violation(-1, Comparison.EQUAL, 2)).isEqualTo(3);
    assertThat(Penalty.withSign("-").linear(10).step(1).exp(2).expInf(5).of(5, "<=", 2))
        .isEqualTo(-(30 + 1 + 5));
    assertThat(LogBarrier.withSign("-").sharpness(2).of(0, "<=", Math.E))
        .isCloseTo(0.5, within(1e-15));
    assertThat(LogBarrier.withSign("+").inf(7).of(1, "<=", 1)).isEqualTo(7);
  }

  @Test
  void aNanSideIsNeverSatisfied() {
    assertThat(Constraints.violation(Double.NaN, "<=", 2)).isNaN();
    assertThat(Penalty.withSign("+").step(1).of(MANAGER.create(Double.NaN), ">=", 0).getDouble())
        .isNaN();
    assertThat(LogBarrier.withSign("+").inf(5).of(1, "<=", Double.NaN)).isNaN();
  }

  @Test
  void gradientsPassThroughBothSidesOfTheBoundary() {
    try (var collector = Engines.engine().newGradientCollector()) {
      NDArray x = MANAGER.create(new double[] {-3, 5});
      x.setRequiresGradient(true);
      collector.backward(
          Penalty.withSign("+")
              .exp(0.5)
              .of(x, "<=", 1)
              .add(LogBarrier.withSign("+").inf(9).of(x, "<=", 1))
              .sum());
      // Inside only the barrier slopes, by 1 / slack; outside only the root, by 1 / (2 sqrt v).
      assertThat(x.getGradient().toDoubleArray())
          .containsExactly(new double[] {0.25, 0.25}, within(1e-12));
    }
  }

  @Test
  void float32StaysFloat32() {
    assertThat(Penalty.withSign("+").linear(2).of(MANAGER.create(3f), "<=", 1).getFloat())
        .isEqualTo(4f);
  }

  @Test
  void mistakesAreRefusedWithTheChoices() {
    assertThatThrownBy(() -> Constraints.violation(1, "<", 2))
        .hasMessageContaining("\"<=\", \">=\" or \"==\"");
    assertThatThrownBy(() -> Penalty.withSign("plus"))
        .hasMessageContaining("\"+\"")
        .hasMessageContaining("\"-\"");
    assertThatThrownBy(() -> LogBarrier.withSign("+").of(1, "==", 2))
        .hasMessageContaining("Penalty");
    assertThatThrownBy(
            () ->
                Constraints.violation(
                    MANAGER.zeros(new Shape(3)), "<=", MANAGER.zeros(new Shape(4))))
        .hasMessageContaining("do not broadcast");
  }
}
