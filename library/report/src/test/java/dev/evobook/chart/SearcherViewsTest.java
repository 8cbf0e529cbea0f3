package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static dev.evobook.chart.Searches.panels;
import static dev.evobook.chart.Searches.snes;
import static dev.evobook.chart.Searches.sphere;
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
import dev.evobook.search.population.Nsga2;
import java.awt.Color;
import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearcherViewsTest {
  private static Problem slope(int length) {
    return Problem.maximize(Fitness.plain(x -> x[0] + 10 * x[length - 1]))
        .solutionLength(length)
        .bounds(0, 1)
        .seed(1)
        .build();
  }

  @Test
  void theHeatMapPutsEachEliteOverItsFeatures() {
    MapElites elites = MapElites.on(slope(2)).feature("x0", 4).feature("x1", 7).build();
    assertThat(new Page(Charts.progress(elites)).words()).contains("x0", "x1", "Coverage");
    elites.run(30);
    Chart chart = Charts.heatmap(elites);
    double[] x = data(chart, "Fitness", "x");
    double[] y = data(chart, "Fitness", "y");
    assertThat(data(chart, "Fitness", "value"))
        .containsExactly(Tools.values(28, i -> elites.eliteAt(x[i], y[i]).orElseThrow().eval()));
    // The cells are painted from the top left, so the best, at the top right, is the fourth.
    assertThat(new Page(chart).data.get(3).color()).isEqualTo(new Color(0xfde725));
    assertThat(panels(Charts.progress(elites)))
        .containsExactly(List.of(), List.of("coverage"), List.of("qd_score"));
  }

  @Test
  void oneFeatureIsACurveAndThreeArePairs() {
    MapElites one = MapElites.on(slope(3)).feature("x2", 5).build();
    one.run(10);
    assertThat(data(Charts.heatmap(one), "Fitness", "x"))
        .containsExactly(new double[] {0.1, 0.3, 0.5, 0.7, 0.9}, within(1e-12));
    MapElites three =
        MapElites.on(slope(3)).feature("x0", 2).feature("x1", 3).feature("x2", 4).build();
    three.run(30);
    Chart chart = Charts.heatmap(three);
    new Page(chart).assertLegible();
    assertThat(chart.panelCount()).isEqualTo(3);
    assertThat(data(chart.panel(0), "Fitness", "value"))
        .hasSize(6)
        .startsWith(three.eliteAt(0.2, 0.1, 0.9).orElseThrow().eval());
  }

  @Test
  void anArchiveTooLargeForSnapshotsStillDraws() {
    MapElites elites =
        MapElites.on(slope(2)).feature("x0", 50).feature("x1", 50).snapshotBudget(100_000).build();
    elites.run(3);
    assertThat(data(Charts.heatmap(elites), "Fitness", "value")).hasSize(2500);
    assertThat(Charts.progress(elites.history()).toPng(30)).isNotEmpty();
    assertThatThrownBy(() -> Charts.animate(elites)).hasMessageContaining("snapshotBudget");
  }

  @Test
  void progressShowsTheFrontOfSeveralObjectives() {
    Problem two =
        Problem.of(
                List.of(Sense.MIN, Sense.MIN),
                Fitness.plainVector(x -> new double[] {x[0] * x[0], (x[0] - 2) * (x[0] - 2)}))
            .solutionLength(1)
            .bounds(-5, 5)
            .seed(1)
            .build();
    Nsga2 nsga = Nsga2.on(two).popsize(200).hypervolume(30, 50).snapshotBudget(50_000).build();
    assertThat(new Page(Charts.progress(nsga)).words()).contains("Objective 1", "Objective 2");
    nsga.run(10);
    assertThat(new Page(Charts.progress(nsga)).words()).contains("Objective 2", "Hypervolume");
    assertThat(nsga.history().latest().orElseThrow().evals().length).isLessThan(200);
    assertThat(data(Charts.pareto(nsga), "non-dominated", "x"))
        .hasSize(nsga.population().paretoFront().size());
    assertThat(Charts.animate(nsga).frames()).allSatisfy(frame -> new Page(frame).assertLegible());
  }

  @Test
  void cmaShowsSixPanelsWithLengthsInStepSizes() {
    CmaEs cma = CmaEs.on(sphere(5)).build();
    cma.run(30);
    Chart chart = Charts.cma(cma);
    Page page = new Page(chart);
    page.assertLegible();
    assertThat(page.words())
        .contains(
            "Fitness", "Center", "Step size σ", "Deviations / σ", "Axis ratio", "Axis lengths / σ");
    assertThat(data(chart.panel(1), "x4", "y"))
        .hasSize(30)
        .endsWith(cma.status().vector("center")[4]);
    assertThat(data(chart.panel(3), "x4", "y"))
        .endsWith(cma.status().vector("stdev")[4] / cma.status().number("step_size"));
    assertThat(Charts.cma(snes(sphere(500), 3)).panelCount()).isEqualTo(3);
  }

  @Test
  void feasibilityFollowsTheStatusAndTheLandscapeTintsTheInfeasible() {
    Problem disc =
        Problem.minimize(Fitness.plain(x -> x[0]))
            .solutionLength(2)
            .bounds(-1, 1)
            .constraint("disc", Fitness.plain(x -> Math.hypot(x[0], x[1])), "<=", 0.51)
            .seed(1)
            .build();
    Snes snes = snes(disc, 10);
    assertThat(data(Charts.feasibility(snes), "Feasible share", "y"))
        .containsExactly(snes.history().column("feasible_share"));
    assertThat(panels(Charts.progress(snes))).endsWith(List.of("feasible_share"));
    Page page = new Page(Charts.landscape(snes));
    Rectangle2D plot = page.plots.get(0);
    Shape barred =
        page.data.stream()
            .filter(mark -> mark.color().equals(Theme.BARRED))
            .findFirst()
            .orElseThrow()
            .shape();
    assertThat(barred.contains(plot.getCenterX() + 0.505 * plot.getWidth() / 2, plot.getCenterY()))
        .isFalse();
    assertThat(barred.contains(plot.getCenterX() + 0.515 * plot.getWidth() / 2, plot.getCenterY()))
        .isTrue();
  }
}
