package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static dev.evobook.chart.Searches.snes;
import static dev.evobook.chart.Searches.sphere;
import static dev.evobook.chart.Searches.withEvals;
import static dev.evobook.ranking.Sense.MAX;
import static dev.evobook.ranking.Sense.MIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.solution.SolutionBatch;
import java.awt.geom.Rectangle2D;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PopulationChartsTest {
  private static final double[][] EVALS = {
    {1, 1}, {2, 3}, {2, 2}, {3, 3}, {2, 3}, {Double.NaN, 9}, {4, 5}
  };

  @Test
  void theFrontFollowsEachObjectivesSense() {
    Chart chart = Charts.pareto(withEvals(List.of(MIN, MAX), EVALS));
    assertThat(data(chart, "non-dominated", "x")).containsExactly(1, 2, 2, 4);
    assertThat(data(chart, "dominated", "y")).containsExactly(2, 3);
    assertThat(data(Charts.pareto(withEvals(List.of(MIN, MIN), EVALS)), "non-dominated", "x"))
        .containsExactly(1);
  }

  @Test
  void anInfeasibleSolutionDominatesNothing() {
    Problem problem =
        Problem.of(List.of(MIN, MIN), Fitness.plainVector(x -> x))
            .solutionLength(2)
            .initialBounds(0, 1)
            .objectives("cost", "mass")
            .constraint("c", Fitness.plain(x -> x[0]), ">=", 1)
            .build();
    SolutionBatch batch = problem.batchOf(new double[] {0, 0}, new double[] {2, 2});
    problem.evaluate(batch);
    Chart chart = Charts.pareto(batch);
    assertThat(data(chart, "infeasible", "x")).containsExactly(0);
    assertThat(data(chart, "non-dominated", "x")).containsExactly(2);
    assertThat(new Page(chart).words()).contains("cost", "mass");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 6, 10})
  void everyPairOfObjectivesGetsAPanel(int count) {
    Random random = new Random(count);
    double[][] evals =
        Stream.generate(() -> random.doubles(count).toArray()).limit(40).toArray(double[][]::new);
    Chart chart = Charts.pareto(withEvals(Collections.nCopies(count, MIN), evals), evals);
    assertThat(chart.panelCount()).isEqualTo(count * (count - 1) / 2);
    Chart last = chart.panel(chart.panelCount() - 1);
    assertThat(data(last, "reference front", "x")).contains(evals[0][count - 2]);
    assertThat(data(last, "reference front", "y")).contains(evals[0][count - 1]);
    Page page = new Page(chart);
    page.assertLegible();
    assertThat(page.words()).containsOnlyOnce("reference front");
  }

  @Test
  void aReferenceFrontIsBrokenAtItsGaps() {
    double[][] reference =
        IntStream.range(0, 100)
            .filter(i -> i < 30 || i > 60)
            .mapToObj(i -> new double[] {i, -i})
            .toArray(double[][]::new);
    Page page =
        new Page(Charts.pareto(withEvals(List.of(MIN, MIN), new double[] {50, 0}), reference));
    assertThat(page.data).filteredOn(mark -> mark.stroke() != null).hasSize(2);
  }

  @Test
  void parallelAxesEachSpanTheirOwnRange() {
    SolutionBatch batch =
        withEvals(
            List.of(MIN, MIN, MIN),
            new double[] {1, 500, 7},
            new double[] {3, 100, 7},
            new double[] {2, 200, 7});
    Chart chart = Charts.parallel(batch);
    assertThat(data(chart, "solution 2", "y")).containsExactly(2, 200, 7);
    Page page = new Page(chart.withYRange(0, 1));
    page.assertLegible();
    assertThat(page.words()).contains("Objective 2", "100", "500");
    Rectangle2D plot = page.plots.get(0);
    // From the worst in the first objective to the best.
    assertThat(
            page.corners().stream()
                .mapToDouble(p -> (plot.getMaxY() - p.getY()) / plot.getHeight())
                .toArray())
        .containsExactly(new double[] {1, 0, 0.5, 0.5, 0.25, 0.5, 0, 1, 0.5}, within(1e-9));
  }

  @Test
  void aLargePopulationSaysWhatIsLeftOut() {
    Problem problem = sphere(200);
    SolutionBatch batch = problem.generateBatch(1000);
    Page unevaluated = new Page(Charts.parallel(batch));
    assertThat(unevaluated.data).isNotEmpty();
    problem.evaluate(batch);
    Page page = new Page(Charts.parallel(batch));
    page.assertLegible();
    assertThat(page.words())
        .contains(page.data.size() + " of 1000 solutions, first 30 of 200 variables");
    assertThat(new Page(Charts.parallel(batch, "x199", "eval")).words()).contains("x199");
    assertThat(Charts.parallel(batch).toSvg().length()).isLessThan(200_000);
  }

  @Test
  void aChartThatDoesNotFitTheProblemNamesOneThatDoes() {
    Snes snes = snes(sphere(3), 2);
    assertThatThrownBy(() -> Charts.pareto(snes)).hasMessageContaining("Charts.convergence");
    assertThatThrownBy(() -> Charts.heatmap(snes)).hasMessageContaining("MapElites");
    assertThatThrownBy(() -> Charts.landscape(snes)).hasMessageContaining("2 variables");
    assertThatThrownBy(() -> Charts.feasibility(snes)).hasMessageContaining("no constraints");
    assertThatThrownBy(() -> Charts.parallel(snes, "y")).hasMessageContaining("x0, x1, x2, eval");
    assertThatThrownBy(() -> Charts.pareto(withEvals(List.of(MIN, MIN), EVALS), new double[2][7]))
        .hasMessageContaining("one row for each point");
  }
}
