package dev.evobook.indicator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Problem;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TradeoffsTest {
  /**
   * A front from (0, 1) to (1, 0) in losses, stated in other units and with one objective
   * maximized.
   */
  private static SolutionBatch front(DoubleUnaryOperator loss) {
    Problem problem =
        Problem.simulate(
                s ->
                    Map.of(
                        "price",
                        500 + 1000 * s.value("x"),
                        "life",
                        7 - 3 * loss.applyAsDouble(s.value("x")) - s.value("flaw"),
                        "size",
                        2 * s.value("x"),
                        "risk",
                        -s.value("flaw")))
            .variables(Variable.real("x", 0, 1), Variable.real("flaw", -9, 9))
            .minimize("price")
            .maximize("life")
            .constraint("risk", "<=", 0)
            .build();
    // Beside each point of the front lie a dominated one and a better one that is infeasible.
    SolutionBatch batch =
        problem.batchOf(
            IntStream.range(0, 3003)
                .mapToObj(i -> new double[] {Math.floorDiv(i, 3) / 1000.0, 9 * (i % 3 - 1)})
                .toArray(double[][]::new));
    problem.evaluate(batch);
    return batch;
  }

  private final Tradeoffs convex = Tradeoffs.of(front(x -> Math.pow(1 - x, 3)));

  @Test
  void weightsReachAnyPointOfAConcaveFront() {
    Tradeoffs circle = Tradeoffs.of(front(x -> Math.sqrt(1 - x * x)));
    for (double weight : new double[] {0.3, 1, 4}) {
      // The weighted losses are equal where w x = sqrt(1 - x^2).
      assertThat(circle.weight("price", weight).pick().value("x"))
          .isCloseTo(1 / Math.hypot(1, weight), within(1e-3));
    }
    assertThat(circle.weight("price", 0).pick().toDoubleArray()).containsExactly(1, 0);
  }

  @Test
  void theKneeIsWhereTheFrontRunsParallelToItsChord() {
    assertThat(convex.knee().orElseThrow().value("x"))
        .isCloseTo(1 - 1 / Math.sqrt(3), within(1e-3));
    assertThat(Tradeoffs.of(front(x -> 1 - x)).knee()).isEmpty();
    assertThat(Tradeoffs.of(front(x -> 1 - x * x)).knee()).isEmpty();
  }

  @Test
  void aLimitHoldsOnAnObjectiveAnOutputOrAVariable() {
    assertThat(convex.limit("price", "<=", 600).pick().toDoubleArray()).containsExactly(0.1, 0);
    assertThat(convex.limit("size", ">=", 1.6).pick().toDoubleArray()).containsExactly(0.8, 0);
    assertThat(convex.limit("x", "==", 0.25).pick().toDoubleArray()).containsExactly(0.25, 0);
  }

  @Test
  void mistakesAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> convex.weight("prize", 1))
        .withMessageContaining("[price, life]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> convex.weight("price", -1))
        .withMessageContaining("at least 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> convex.limit("mass", "<=", 1))
        .withMessageContaining("size");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> convex.limit("x", ">=", 0.5).limit("price", "<=", 600))
        .withMessageContaining("together with x >= 0.5")
        .withMessageContaining("1500");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Tradeoffs.of(front(x -> Double.NaN)))
        .withMessageContaining("nothing to choose");
  }
}
