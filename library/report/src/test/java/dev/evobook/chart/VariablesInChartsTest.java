package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.ranking.Sense;
import dev.evobook.search.distribution.CmaEs;
import dev.evobook.search.distribution.Snes;
import dev.evobook.search.diversity.MapElites;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.variable.Variable;
import java.awt.geom.Rectangle2D;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Charts show variables as their users declared them, and on scales that do not mislead. */
class VariablesInChartsTest {
  static SolutionBatch beams() {
    Problem problem =
        Problem.simulate(
                s ->
                    Map.of(
                        "mass",
                        s.value("width") * 2,
                        "stress",
                        1000 / s.value("width"),
                        "mode",
                        s.value("width") < 50 ? "buckling" : "yield"))
            .variables(
                Variable.real("width", 0, 200).unit("mm"),
                Variable.log("rate", 1e-6, 1),
                Variable.choice("material", "steel", "oak", "glass"),
                Variable.real("span", 3, 3))
            .minimize("mass")
            .constraint("stress", "<=", 30)
            .build();
    SolutionBatch batch =
        problem.batchOf(
            new double[] {100, 1e-3, 1, 3},
            new double[] {20, 1e-2, 0, 3},
            new double[] {50, 1e-4, 2, 3});
    problem.evaluate(batch);
    return batch;
  }

  private static Problem unlike() {
    return Problem.minimize(
            Fitness.plain(x -> Math.pow(x[0] / 1e6 - 0.25, 2) + Math.pow(Math.log10(x[2]) + 3, 2)))
        .variables(
            Variable.real("load", 0, 1e6).unit("N"),
            Variable.real("span", 3, 3),
            Variable.log("rate", 1e-6, 1))
        .seed(1)
        .build();
  }

  @Test
  void parallelAxesSpanTheBoundsInTheUsersUnits() {
    Chart chart = Charts.parallel(beams());
    Page page = new Page(chart.withYRange(0, 1));
    assertThat(String.join(" ", page.words()))
        .contains("width (mm)", "rate (log)", "1e−6", "200", "steel", "oak", "glass")
        .contains("1 fixed variable left out, infeasible in grey")
        .doesNotContain("span");
    Rectangle2D plot = page.plots.get(0);
    // The infeasible solution is drawn first, though it is the lightest.
    assertThat(page.corners().subList(0, 3).stream().mapToDouble(p -> p.getY()).toArray())
        .containsExactly(
            Arrays.stream(new double[] {0.1, 4 / 6.0, 0})
                .map(share -> plot.getMaxY() - share * plot.getHeight())
                .toArray(),
            within(1e-6));
    assertThat(page.data.get(0).color()).isEqualTo(Theme.translucent(Theme.FAINT, 0.8));
    assertThat(new Page(chart.withFullBounds(false)).words()).contains("20").doesNotContain("1e−6");
    assertThat(chart.withFullBounds(false).withFullBounds(true).toSvg()).isEqualTo(chart.toSvg());
  }

  @Test
  void aConvergedPopulationWithoutBoundsIsNotStretched() {
    Snes snes = Searches.snes(Searches.sphere(3), 150);
    Page page = new Page(Charts.parallel(snes, "x0", "x1"));
    var heights = page.corners().stream().filter(p -> p.getX() < page.plots.get(0).getCenterX());
    var range = heights.mapToDouble(p -> p.getY()).summaryStatistics();
    assertThat(range.getMax() - range.getMin()).isLessThan(1);
  }

  @Test
  void outputsAreDrawnByName() {
    assertThat(data(Charts.parallel(beams(), "stress", "mode"), "solution 1", "y"))
        .containsExactly(50, 0);
    assertThat(new Page(Charts.points(beams(), "rate", "mode")).words())
        .contains("10^−6", "buckling", "yield", "mass", "infeasible");
    assertThat(data(Charts.points(beams(), "stress", "mass"), "feasible", "x"))
        .containsExactly(10, 20);
    assertThatThrownBy(() -> Charts.points(beams(), "strain", "mass"))
        .hasMessageContainingAll("'strain'", "width", "stress");
  }

  @Test
  void theBestOfARecordIsTheBestFeasible() {
    Chart chart = Charts.convergence(beams());
    assertThat(data(chart, "best so far", "y")).containsExactly(200, 200, 100);
    assertThat(data(chart, "infeasible", "x")).containsExactly(2);
  }

  @Test
  void cmaScalesUnlikeVariablesByTheirBoundsAndNamesEachLine() {
    CmaEs cma = CmaEs.on(unlike()).build();
    cma.run(40);
    Chart centers = Charts.cma(cma).panel(1);
    assertThat(new Page(centers).words())
        .contains("load", "rate", "Center (share of bounds)")
        .doesNotContain("span");
    assertThat(data(centers, "load", "y")[39]).isCloseTo(0.25, within(1e-3));
    assertThat(data(centers, "rate", "y")[39]).isCloseTo(0.5, within(1e-3));
  }

  @Test
  void cmaNamesEveryLineThatHasAColour() {
    CmaEs cma = CmaEs.on(Searches.sphere(10)).build();
    cma.run(20);
    assertThat(new Page(Charts.cma(cma).withSize(ChartSize.IEEE_ONE_COLUMN)).words())
        .filteredOn(word -> word.matches("x\\d"))
        .hasSize(20);
    Chart crowd = Charts.cma(Searches.snes(Searches.sphere(40), 5)).panel(1);
    Page page = new Page(crowd);
    assertThat(page.words()).contains("30 of 40 variables");
    assertThat(page.words())
        .filteredOn(word -> word.matches("x\\d+"))
        .hasSameSizeAs(page.data.stream().filter(m -> !m.color().equals(Theme.FAINT)).toList());
  }

  @Test
  void aLandscapeLeavesOutFixedVariablesAndSamplesALogVariableByRatios() {
    CmaEs cma = CmaEs.on(unlike()).build();
    cma.run(3);
    Chart chart = Charts.landscape(cma);
    assertThat(new Page(chart).words()).contains("load (N)", "rate", "10^−6");
    assertThat(data(chart, "Fitness", "y")[50]).isCloseTo(1e-3, within(1e-12));
    assertThat(data(chart, "Fitness", "value")[25 * 101 + 50]).isCloseTo(0, within(1e-12));
  }

  @Test
  void aHeatMapHasTheAxesOfItsVariables() {
    MapElites elites = MapElites.on(unlike()).feature("load", 2).feature("rate", 3).build();
    elites.run(1);
    Chart chart = Charts.heatmap(elites);
    assertThat(new Page(chart).words()).contains("load (N)", "10^−6");
    assertThat(Arrays.copyOf(data(chart, "Fitness", "y"), 3))
        .containsExactly(new double[] {1e-5, 1e-3, 1e-1}, within(1e-12));
  }

  @Test
  void aLandscapeDoesNotFillAJournal(@TempDir Path folder) {
    Problem kept =
        Problem.minimize(Fitness.plain(x -> x[0]))
            .solutionLength(2)
            .bounds(0, 1)
            .journal(folder.resolve("runs.db"))
            .build();
    assertThatThrownBy(() -> Charts.landscape(Snes.on(kept).build()))
        .hasMessageContainingAll("journal", "Charts.points");
  }

  @Test
  void aSearchWithABudgetIsReadByItsEvaluations() {
    Snes snes = Snes.on(Searches.sphere(3)).popsize(10).budget(200).build();
    snes.run(10);
    assertThat(new Page(Charts.progress(snes)).words()).contains("Evaluations", "budget", "200");
    snes.run();
    assertThat(new Page(Charts.convergence(snes)).words()).doesNotContain("budget");
  }

  @Test
  void aKeyHasTheSameWordsInEveryLegend() {
    Snes snes = Searches.snes(Searches.sphere(3), 5);
    for (Chart chart :
        new Chart[] {
          Charts.convergence(snes),
          Charts.convergence(snes, "best_eval", "mean_eval"),
          Charts.progress(snes),
          Charts.cma(snes)
        }) {
      assertThat(new Page(chart).words()).contains("best so far").noneMatch(w -> w.contains("_"));
      assertThat(new Page(chart.withSeriesName("best so far", "ours")).words()).contains("ours");
    }
    assertThat(new Page(Charts.progress(snes).withSeriesName("best_eval", "ours")).words())
        .contains("ours");
  }

  @Test
  void theBestIsYellowWhicheverWayIsBetter() {
    for (var sense : Sense.values()) {
      SolutionBatch batch =
          Searches.withEvals(
              List.of(sense), new double[] {1e-32}, new double[] {1e-3}, new double[] {1});
      Page page = new Page(Charts.parallel(batch));
      assertThat(page.data.get(2).color().getRGB() & 0xffffff).isEqualTo(0xfde725);
      assertThat(page.words()).noneMatch(word -> word.matches("10\\^−\\d\\d"));
    }
  }
}
