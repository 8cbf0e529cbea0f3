package dev.evobook.study;

import static dev.evobook.study.Scripted.scores;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.ranking.Sense;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class StudyResultsTest {
  private static final double[][] RUNS = {{1000, 1, 0}, {100, 0, 5}, {1000, 1000, 1}};

  static StudyResults threeRuns() {
    return Scripted.study(Sense.MIN, 3, 3).optimum(0).add("a", scores(RUNS)).run();
  }

  @Test
  void theMedianIsOfTheBestSoFar() {
    Curve median = threeRuns().quantile("p", "a", 0.5);
    double[] counts = median.evaluations();
    assertThat(counts).startsWith(10).endsWith(30).isSorted();
    double[] expected = DoubleStream.of(counts).map(n -> n < 20 ? 1000 : n < 30 ? 1 : 0).toArray();
    assertThat(median.values()).containsExactly(expected);
  }

  @Test
  void theEcdfCountsRunsAndTargets() {
    // Of the 51 targets, 100 reaches one, 1 reaches eleven, and 0 reaches all.
    Curve ecdf = threeRuns().ecdf("a");
    assertThat(ecdf.evaluations()).containsExactly(10, 20, 30);
    assertThat(ecdf.values()).containsExactly(1 / 153.0, 62 / 153.0, 113 / 153.0);
  }

  @Test
  void expectedRunningTimeChargesTheFailuresToTheSuccesses() {
    assertThat(threeRuns().expectedRunningTime("p", "a", 1e-8)).isEqualTo((30 + 20 + 30) / 2.0);
    var never = Scripted.study(Sense.MIN, 3, 3).optimum(-1).add("a", scores(RUNS)).run();
    assertThat(never.expectedRunningTime("p", "a", 1e-8)).isInfinite();
  }

  @Test
  void maximizingWithNoOptimumCountsFromTheBestFound() {
    var results =
        Scripted.study(Sense.MAX, 2, 2).add("a", scores(new double[][] {{3, 7}, {5, 4}})).run();
    assertThat(results.finalValues("p", "a")).containsExactly(7, 5);
    assertThat(results.successes("p", "a", 1)).isEqualTo(1);
    assertThatIllegalStateException()
        .isThrownBy(() -> results.exportCoco("unwritten"))
        .withMessageContaining("optimum");
  }

  @Test
  void pValuesAreCorrectedForAllPairs() {
    var results =
        Scripted.study(Sense.MIN, 5, 1)
            .add("a", scores(new double[][] {{1}, {2}, {3}, {4}, {5}}))
            .add("b", scores(new double[][] {{6}, {7}, {8}, {9}, {10}}))
            .add("c", scores(new double[][] {{11}, {12}, {13}, {14}, {15}}))
            .run();
    // Two of the 252 ways to split ten ranks are this extreme, and there are three pairs.
    assertThat(results.pValue("p", "c", "a", 0)).isCloseTo(3 * 2 / 252.0, within(1e-12));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> results.pValue("p", "a", "d", 0))
        .withMessageContaining("[a, b, c]");
  }

  @Test
  void solvedRunsAreComparedByHowSoonTheyWereSolved() {
    var results =
        Scripted.study(Sense.MIN, 1, 2)
            .optimum(0)
            .add("deep", scores(new double[] {1, 1e-12}))
            .add("soon", scores(new double[] {1e-9, 1e-9}))
            .add("never", scores(new double[] {1e-7, 1e-7}))
            .run();
    assertThat(results.best("p", 1e-8)).containsExactly("soon");
    assertThat(results.best("p", 1e-10)).containsExactly("deep");
    assertThat(results.best("p", 1e-3)).containsExactly("soon", "never");
    assertThat(results.solvedAt("p", "deep")).isEqualTo(20);
    assertThat(results.effectSize("p", "soon", "deep")).isEqualTo(1);
    assertThat(results.meanRanks().order()).containsExactly("soon", "deep", "never");
    StudyResults rough = results.withPrecision(1e-3);
    assertThat(rough.effectSize("p", "soon", "never")).isEqualTo(0.5);
    assertThat(rough.meanRanks().of("never")).isEqualTo(1.5);
  }

  @Test
  void theBestIsTheOneWhoseMedianCurveIsSolvedFirst() {
    var results =
        Scripted.study(Sense.MIN, 2, 3)
            .optimum(0)
            .add("uneven", scores(new double[][] {{0, 0, 0}, {1, 1, 0}}))
            .add("even", scores(new double[][] {{1, 0, 0}, {1, 0, 0}}))
            .run();
    assertThat(results.solvedAt("p", "uneven")).isEqualTo(30);
    assertThat(results.best("p", 1e-8)).containsExactly("even");
  }
}
