package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static dev.evobook.chart.Searches.panels;
import static dev.evobook.chart.Searches.snes;
import static dev.evobook.chart.Searches.sphere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.status.History;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConvergenceTest {
  @Test
  void plotsTheHistoryAgainstStepsEvaluationsOrTime() {
    Snes snes = snes(sphere(3), 40);
    Chart chart = Charts.convergence(snes);
    assertThat(data(chart, "best so far", "y")).containsExactly(snes.history().column("best_eval"));
    assertThat(data(chart, "population mean", "x")).containsExactly(Tools.values(40, i -> i + 1));
    assertThat(data(chart.withXAxis(XAxis.EVALUATIONS), "best so far", "x"))
        .containsExactly(Tools.values(40, i -> 10 * (i + 1)));
    assertThat(data(chart.withXAxis(XAxis.SECONDS), "best so far", "x"))
        .containsExactly(snes.history().seconds());
  }

  @Test
  void aChartKeepsItsDataAndItsEdits() {
    Snes snes = snes(sphere(3), 5);
    Chart chart = Charts.convergence(snes).withTitle("Kept").withSeriesName("best so far", "best");
    snes.run(5);
    Chart reread = chart.withXAxis(XAxis.EVALUATIONS);
    assertThat(data(reread, "best", "y")).hasSize(5);
    assertThat(new Page(reread).words()).contains("Kept", "Evaluations");
  }

  @Test
  void theOptimumIsSubtractedSoThatTheDistanceIsPositive() {
    Snes snes =
        snes(
            Problem.maximize(Fitness.plain(x -> 7 - x[0] * x[0]))
                .solutionLength(1)
                .initialBounds(1, 2)
                .seed(1)
                .build(),
            20);
    Chart chart = Charts.convergence(snes, "best_eval", "iter").withOptimum(7);
    double[] best = snes.history().column("best_eval");
    assertThat(data(chart, "best_eval", "y")).containsExactly(Tools.values(20, i -> 7 - best[i]));
    assertThat(data(chart, "iter", "y")).endsWith(20);
    assertThat(new Page(chart).words()).contains("Optimum − fitness");
  }

  @Test
  void progressShowsEveryHookAndSplitsUnlikeScales() {
    Snes snes = snes(sphere(3), 0);
    snes.afterStepHook().add(s -> Map.of("train", 1 - s.status().number("iter") / 50));
    snes.afterStepHook().add(s -> Map.of("test", 1.1 - s.status().number("iter") / 50));
    snes.afterStepHook()
        .add(s -> Map.of("<b>bytes</b>", 1e6 + s.status().number("iter"), "note", "text"));
    snes.run(30);
    Chart chart = Charts.progress(snes);
    assertThat(panels(chart))
        .containsExactly(
            List.of("best_eval", "mean_eval"), List.of("train", "test"), List.of("<b>bytes</b>"));
    Page page = new Page(chart);
    page.assertLegible();
    assertThat(page.words()).containsOnlyOnce("Step");
    assertThat(new Page(chart.panel(0)).words()).contains("Step");
  }

  @Test
  void aKeyThatComesNowAndThenStillMakesALine() {
    Snes snes = snes(sphere(3), 0);
    snes.afterStepHook()
        .add(
            s ->
                s.status().number("iter") % 10 == 0
                    ? Map.of("rare", s.status().number("iter"))
                    : null);
    snes.run(35);
    assertThat(data(Charts.progress(snes, "rare"), "rare", "x")).containsExactly(10, 20, 30);
    assertThat(new Page(Charts.progress(snes, "rare")).data)
        .singleElement()
        .matches(mark -> mark.stroke() != null);
  }

  @Test
  void manyHooksStayLegible() {
    Snes snes = snes(sphere(3), 0);
    IntStream.range(0, 20)
        .forEach(
            i -> snes.afterStepHook().add(s -> Map.of("a_rather_long_key_" + i, Math.pow(-10, i))));
    snes.run(3);
    assertThat(Charts.progress(snes).panelCount()).isEqualTo(21);
    new Page(Charts.progress(snes)).assertLegible();
  }

  @Test
  void anUnknownKeyDrawsBeforeTheFirstStepAndListsTheKnownOnesAfter() {
    Snes snes = snes(sphere(2), 0);
    assertThat(new Page(Charts.progress(snes, "best_eval", "mu_movement")).words())
        .contains("Fitness", "mu_movement");
    for (String view :
        List.of("convergence", "parallel", "heatmap", "landscape", "cma", "feasibility")) {
      new Page(Charts.progress(snes, view)).assertLegible();
    }
    snes.step();
    assertThatThrownBy(() -> Charts.progress(snes, "best"))
        .hasMessageContainingAll("'best'", "best_eval", "median_eval", "landscape");
    assertThatThrownBy(() -> Charts.convergence(snes, "best"))
        .hasMessageContainingAll("'best'", "best_eval");
  }

  @Test
  void severalRunsGetOneLineEach(@TempDir Path folder) {
    Snes first = snes(sphere(3), 10);
    Snes second = snes(sphere(5), 20);
    Chart chart = Charts.convergence(List.of(first, second));
    assertThat(panels(chart)).containsExactly(List.of("SNES", "SNES (2)"));
    assertThat(data(chart, "SNES (2)", "x")).endsWith(200);
    second.history().save(folder.resolve("second.evobook"));
    Chart named =
        Charts.convergence(
            Map.of("b", first.history(), "a", History.open(folder.resolve("second.evobook"))));
    assertThat(panels(named)).containsExactly(List.of("a", "b"));
    assertThat(data(named, "a", "y")).containsExactly(second.history().column("best_eval"));
  }

  @Test
  void drawingFromAnotherThreadLeavesTheSearchAlone() {
    Snes watched = snes(sphere(2), 0);
    CompletableFuture<Void> search = CompletableFuture.runAsync(() -> watched.run(1500));
    do {
      assertThat(Charts.progress(watched, "landscape", "cma", "parallel", "best_eval").toPng(20))
          .isNotEmpty();
    } while (!search.isDone());
    search.join();
    assertThat(watched.history().column("mean_eval"))
        .containsExactly(snes(sphere(2), 1500).history().column("mean_eval"));
  }
}
