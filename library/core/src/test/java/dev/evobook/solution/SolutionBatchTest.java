package dev.evobook.solution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.types.Shape;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import java.util.List;
import org.junit.jupiter.api.Test;

class SolutionBatchTest {
  private final Problem problem =
      Problem.minimize(Fitness.plain(x -> x[0] + x[1])).variables("a", "b").seed(1).build();
  private final SolutionBatch batch =
      problem.batchOf(new double[][] {{5, 1}, {1, 1}, {2, 2}, {9, 9}});

  @Test
  void aWorkingCopyIsWrittenBackAndALaterEditFailsLoudly() {
    NDArray lent = batch.select(3, 0).accessValues();
    lent.set(new NDIndex(0, 0), -1);
    assertThat(batch.value(3, 0)).isEqualTo(-1);
    assertThatThrownBy(() -> lent.set(new NDIndex(0, 0), -2)).hasMessageContaining("written back");
    assertThatThrownBy(() -> batch.select(1, 1).accessValues()).hasMessageContaining("twice");
  }

  @Test
  void bulkWritesThroughLiveArraysReachTheParentAndClosingThemDoesNoHarm() {
    try (NDArray live = batch.slice(1, 3).accessValues()) {
      live.set(new double[] {10, 11, 12, 13});
    }
    batch.get(-1).accessValues().set(new double[] {7, 8});
    assertThat(batch.toDoubleArray())
        .isDeepEqualTo(new double[][] {{5, 1}, {10, 11}, {12, 13}, {7, 8}});
  }

  @Test
  void evalsAreNanUntilEvaluatedAndTheBestIsFound() {
    assertThat(batch.evals().getShape()).isEqualTo(new Shape(4, 1));
    assertThat(batch.bestIndex()).isEqualTo(-1);
    problem.evaluate(batch.slice(0, -1));
    assertThat(batch.evals().toDoubleArray()).containsExactly(6, 2, 4, Double.NaN);
    assertThat(batch).map(Solution::isEvaluated).containsExactly(true, true, true, false);
    assertThat(batch.bestIndex()).isEqualTo(1);
    assertThat(batch.get(0).value("b")).isEqualTo(1);
  }

  @Test
  void catCopiesValuesAndEvalsAndRefusesOtherProblems() {
    problem.evaluate(batch.get(1));
    SolutionBatch joined =
        SolutionBatch.cat(batch.slice(0, 2), batch.slice(2, 2), batch.get(3).copy().toBatch());
    batch.accessValues().muli(0);
    assertThat(joined.toDoubleArray()).isDeepEqualTo(new double[][] {{5, 1}, {1, 1}, {9, 9}});
    assertThat(joined.evals().toDoubleArray()).containsExactly(Double.NaN, 2, Double.NaN);
    SolutionBatch longer =
        Problem.minimize(Fitness.plain(x -> 0)).solutionLength(3).build().generateBatch(1);
    assertThatThrownBy(() -> batch.concat(longer)).hasMessageContaining("lengths 2 and 3");
    assertThatThrownBy(() -> problem.evaluate(longer)).hasMessageContaining("another problem");
  }

  @Test
  void theParetoFrontRespectsSensesAndConstraints() {
    Problem two =
        Problem.of(List.of(Sense.MIN, Sense.MAX), Fitness.plainVector(x -> x))
            .solutionLength(2)
            .constraint("cap", Fitness.plain(x -> x[1]), "<=", 8)
            .build();
    SolutionBatch points =
        two.batchOf(new double[][] {{1, 1}, {2, 5}, {3, 4}, {0, 9}, {Double.NaN, 7}});
    two.evaluate(points);
    assertThat(points.paretoFront().toDoubleArray()).isDeepEqualTo(new double[][] {{1, 1}, {2, 5}});
    assertThat(points.violation(3, 0)).isEqualTo(1);
  }

  @Test
  void wrongShapesAndIndicesAreRefusedAndChangeNothing() {
    problem.evaluate(batch);
    assertThatThrownBy(() -> batch.setValues(problem.makeGaussian(2, 4)))
        .hasMessageContaining("(4, 2)")
        .hasMessageContaining("(2, 4)");
    assertThatThrownBy(() -> batch.setValues(new double[4][3]))
        .hasMessageContaining("2 values a row");
    assertThatThrownBy(() -> batch.setEvals(problem.makeUniform(3)))
        .hasMessageContaining("(4, 1) or (4)");
    assertThatThrownBy(() -> batch.get(4)).hasMessageContaining("batch of 4");
    assertThat(batch.evals().toDoubleArray()).containsExactly(6, 2, 4, 18);
  }
}
