package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static dev.evobook.chart.Searches.panels;
import static dev.evobook.chart.Searches.sphere;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.problem.Fitness;
import dev.evobook.problem.Problem;
import dev.evobook.search.distribution.Snes;
import dev.evobook.study.Study;
import dev.evobook.study.StudyResults;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class StudyChartsTest {
  private static final String LONG_NAME = "SNES with a small population";
  private final StudyResults results =
      Study.on()
          .problem("down", sphere(3))
          .problem(
              "up",
              Problem.maximize(Fitness.plain(x -> 5 - x[0] * x[0]))
                  .solutionLength(1)
                  .initialBounds(1, 2)
                  .build(),
              5)
          .add("SNES", p -> Snes.on(p).popsize(20).build())
          .add(LONG_NAME, p -> Snes.on(p).popsize(10).build())
          .runs(5)
          .maxEvaluations(200)
          .quiet()
          .run();

  @Test
  void theBandRunsFromTheSecondOfFiveRunsToTheFourth() {
    Chart chart = Charts.convergence(results);
    assertThat(panels(chart))
        .containsExactly(List.of("SNES", LONG_NAME), List.of("SNES", LONG_NAME));
    double[] down = Arrays.stream(results.finalValues("down", "SNES")).sorted().toArray();
    double[] up =
        Arrays.stream(results.finalValues("up", "SNES")).map(f -> 5 - f).sorted().toArray();
    List<String> columns = List.of("low", "y", "high");
    for (int i = 0; i < 3; i++) {
      assertThat(data(chart.panel(0), "SNES", columns.get(i))).endsWith(down[i + 1]);
      assertThat(data(chart.panel(1), "SNES", columns.get(i))).endsWith(up[i + 1]);
    }
    Page page = new Page(chart);
    page.assertLegible();
    assertThat(page.words()).containsOnlyOnce(LONG_NAME, "down", "up", "Optimum − fitness");
    assertThatThrownBy(() -> chart.withXAxis(XAxis.STEPS))
        .hasMessageContaining("lined up by evaluations");
  }

  @Test
  void figuresStopAtThePrecisionAndMarkRunsThatStoppedEarly() {
    StudyResults rough =
        Study.on(sphere(2))
            .optimum(0)
            .add("full", p -> Snes.on(p).popsize(10).build())
            .add("brief", p -> Snes.on(p).popsize(10).budget(30).build())
            .runs(3)
            .maxEvaluations(1000)
            .quiet()
            .run()
            .withPrecision(1e-3);
    Chart chart = Charts.convergence(rough);
    assertThat(data(chart, "full", "y")).endsWith(1e-3);
    assertThat(data(Charts.boxPlot(rough), "full", "y")).containsOnly(1e-3);
    assertThat(data(chart, "brief, stopped", "x")).containsExactly(30, 30, 30);
    assertThat(new Page(chart).words()).contains("solved", "a run stopped before its budget");
  }

  @Test
  void theCriticalDifferenceJoinsWhatTheTestCannotTellApart() {
    Chart chart = Charts.criticalDifference(results);
    assertThat(data(chart, "SNES", "x")).startsWith(results.meanRanks().of("SNES"));
    assertThat(data(chart, "group 1", "x")).hasSize(2);
    new Page(chart.withSize(ChartSize.IEEE_ONE_COLUMN)).assertLegible();
    assertThat(new Page(Charts.ecdf(results, "up")).words()).contains("up");
  }

  @Test
  void theEcdfIsAStaircase() {
    Chart chart = Charts.ecdf(results, "up");
    assertThat(data(chart, "SNES", "y")).containsExactly(results.ecdf("up", "SNES").values());
    assertThat(data(Charts.ecdf(results), "SNES", "y"))
        .containsExactly(results.ecdf("SNES").values());
    List<Point2D> corners = new Page(chart.withXChart(xy -> xy.removeSeries(LONG_NAME))).corners();
    assertThat(corners).hasSizeGreaterThan(3);
    for (int i = 1; i < corners.size(); i++) {
      Point2D a = corners.get(i - 1);
      Point2D b = corners.get(i);
      assertThat(Math.min(Math.abs(a.getX() - b.getX()), Math.abs(a.getY() - b.getY())))
          .isLessThan(1e-6);
    }
    assertThatThrownBy(() -> Charts.ecdf(results, "sideways")).hasMessageContaining("down");
  }

  @Test
  void boxesHoldEveryRunAndNarrowSlotsStayLegible() {
    Chart chart = Charts.boxPlot(results);
    assertThat(data(chart.panel(0), LONG_NAME, "y"))
        .containsExactly(results.finalValues("down", LONG_NAME));
    new Page(chart).assertLegible();
    new Page(chart.withSize(ChartSize.mm(88, 80))).assertLegible();
    assertThat(new Page(chart.withSeriesName(LONG_NAME, "small")).words())
        .contains("small")
        .doesNotContain("population");
  }

  @Test
  void aBoxHasTukeysHingesAndWhiskers() {
    Series sample =
        Series.of("", new double[6], new double[] {1, 2, 3, 4, 5, 90}, Style.line(0))
            .as(Series.Form.BOX);
    Axis x = Axis.linear("").of(List.of(Axis.Category.named("one")));
    Page page =
        new Page(
            Chart.of(Figure.of(Panel.of(x, Axis.linear("").limited(0, 100), List.of(sample)))));
    Rectangle2D plot = page.plots.get(0);
    // NumPy's quartiles of the sample are 2.25, 3.5 and 4.75; 90 is beyond the whisker's reach.
    assertThat(
            page.corners().stream()
                .map(p -> Math.round(1e4 * (plot.getMaxY() - p.getY()) / plot.getHeight()) / 100.0)
                .distinct())
        .containsExactlyInAnyOrder(1.0, 2.25, 3.5, 4.75, 5.0);
  }
}
