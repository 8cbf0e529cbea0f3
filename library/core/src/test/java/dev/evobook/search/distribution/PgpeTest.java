package dev.evobook.search.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Ranking;
import dev.evobook.search.SearcherBuilder;
import dev.evobook.search.SearcherContract;
import dev.evobook.search.StopWhen;
import dev.evobook.solution.SolutionBatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class PgpeTest extends SearcherContract {
  @Override
  protected SearcherBuilder<?> on(Problem problem) {
    return Pgpe.on(problem);
  }

  /** Its deviations shrink by about 1% a step, a pace that is made for noisy fitnesses. */
  @Override
  protected int budget() {
    return 20_000;
  }

  private static Pgpe.Builder onSlope() {
    return Pgpe.on(
            Problem.maximize(Fitness.plain(x -> 3 * x[0] + 4 * x[1])).solutionLength(2).build())
        .centerInit(0)
        .stdevInit(1)
        .popsize(4)
        .ranker(Ranking.RAW);
  }

  /** The center after steps whose pairs lie along the axes, which makes the gradient (1.5, 2). */
  private static double[] centerAfter(int steps, Pgpe.Builder options) {
    Pgpe pgpe = options.build();
    for (int step = 0; step < steps; step++) {
      double[] c = pgpe.center().toDoubleArray();
      SolutionBatch batch = pgpe.ask();
      batch.setValues(
          new double[][] {{c[0] + 1, c[1]}, {c[0] - 1, c[1]}, {c[0], c[1] + 1}, {c[0], c[1] - 1}});
      pgpe.problem().evaluate(batch);
      pgpe.tell(batch);
    }
    return pgpe.center().toDoubleArray();
  }

  @Test
  void eachOptimizerTakesItsPapersSteps() {
    // ClipUp's speeds are 0.1, 0.19 and then the limit of 0.2, in the direction (0.6, 0.8).
    assertThat(centerAfter(3, onSlope().centerLearningRate(0.1)))
        .containsExactly(new double[] {0.6 * 0.49, 0.8 * 0.49}, within(1e-12));
    assertThat(centerAfter(3, onSlope().centerLearningRate(0.1).optimizer("adam")))
        .containsExactly(new double[] {0.3, 0.3}, within(1e-7));
    assertThat(centerAfter(2, onSlope().centerLearningRate(0.1).optimizer("sgd").momentum(0.5)))
        .containsExactly(new double[] {0.15 * 2.5, 0.2 * 2.5}, within(1e-12));
  }

  @Test
  void samplesInOppositePairs() {
    double[][] x = onSlope().build().ask().toDoubleArray();
    assertThat(x[1]).containsExactly(-x[0][0], -x[0][1]);
    assertThat(x[3]).containsExactly(-x[2][0], -x[2][1]);
  }

  @ParameterizedTest
  @EnumSource
  void everyOptimizerConvergesWithItsDefaults(Pgpe.Optimizer optimizer) {
    Problem problem =
        Problem.minimize(bowl(3, 1)).solutionLength(10).initialBounds(-2, 2).seed(1).build();
    Pgpe pgpe = Pgpe.on(problem).optimizer(optimizer).build();
    pgpe.runUntil(StopWhen.target(1e-6).or(StopWhen.evaluations(100_000)));
    assertThat(pgpe.best().eval()).isLessThan(1e-6);
  }

  @Test
  void refusesOptionsThatDoNotFit() {
    assertThatThrownBy(() -> onSlope().popsize(5).build()).hasMessageContaining("even");
    assertThatThrownBy(() -> onSlope().optimizer("rmsprop")).hasMessageContaining("CLIPUP");
    assertThatThrownBy(() -> onSlope().optimizer("adam").maxSpeed(1).build())
        .hasMessageContaining("ClipUp");
  }
}
