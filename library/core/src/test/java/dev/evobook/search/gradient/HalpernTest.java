package dev.evobook.search.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import ai.djl.ndarray.types.DataType;
import dev.evobook.problem.Problem;
import dev.evobook.testing.Trace;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HalpernTest {
  /** Every point with x0 + x1 = 2 is an optimum. */
  private static GradientDescent valley(DataType type, Halpern hook) {
    Problem problem =
        Problem.minimize(x -> x.sum().sub(2).square()).solutionLength(2).dataType(type).build();
    GradientDescent descent = GradientDescent.on(problem).centerInit(5, -1).stepSize(0.25).build();
    descent.attach(hook);
    return descent;
  }

  @Test
  void mixesTheAnchorInByTheWeightOfTheStep() {
    // The plain step goes to (4, -2).
    GradientDescent usual = valley(DataType.FLOAT64, Halpern.toward(0, 4));
    usual.step();
    assertThat(usual.center().toDoubleArray()).containsExactly(2, 1);
    GradientDescent own = valley(DataType.FLOAT32, Halpern.toward(0, 4).withWeights(k -> 0.25 / k));
    own.step();
    assertThat(own.center().toFloatArray()).containsExactly(3, -0.5f);
  }

  @Test
  void tendsToTheOptimumNearestTheAnchor() {
    GradientDescent descent = valley(DataType.FLOAT64, Halpern.toward(0, 4));
    descent.run(1000);
    assertThat(descent.center().toDoubleArray())
        .containsExactly(new double[] {-1, 3}, within(0.01));
  }

  @Test
  void goesOnAfterARestoreAsIfUnbroken(@TempDir Path folder) {
    GradientDescent unbroken = valley(DataType.FLOAT64, Halpern.toward(0));
    unbroken.run(10);
    unbroken.save(folder.resolve("half"));
    unbroken.run(10);
    GradientDescent resumed = valley(DataType.FLOAT64, Halpern.toward(0));
    resumed.restore(folder.resolve("half"));
    resumed.run(10);
    assertThat(Trace.of(resumed)).isEqualTo(Trace.of(unbroken));
  }

  @Test
  void refusesAnAnchorOrAWeightThatDoesNotFit() {
    assertThatThrownBy(valley(DataType.FLOAT64, Halpern.toward(1, 2, 3))::step)
        .hasMessageContaining("The anchor has 3 values");
    assertThatThrownBy(valley(DataType.FLOAT64, Halpern.toward(0).withWeights(k -> 2))::step)
        .hasMessageContaining("weight at step 1");
  }
}
