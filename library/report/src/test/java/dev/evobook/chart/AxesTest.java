package dev.evobook.chart;

import static java.lang.Double.MAX_VALUE;
import static java.lang.Double.MIN_VALUE;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.chart.internal.surface.PlacedText;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AxesTest {
  static Stream<double[]> awkwardSeries() {
    return Stream.of(
        new double[] {},
        new double[] {7},
        new double[] {0},
        new double[] {0, 0, 0},
        new double[] {3, 3, 3},
        new double[] {-2e-9, -2e-9},
        new double[] {1, 1 + 1e-15},
        new double[] {1, 1 + 1e-11},
        new double[] {100, 1, 1e-9, 0, 0},
        new double[] {-100, -1, -1e-9},
        new double[] {1e9, 5, -3, 0, -1e-30},
        new double[] {NaN, NaN},
        new double[] {1, NaN, 2, POSITIVE_INFINITY, 3, NEGATIVE_INFINITY},
        new double[] {MAX_VALUE, -MAX_VALUE},
        new double[] {MAX_VALUE, MAX_VALUE},
        new double[] {MIN_VALUE, 2 * MIN_VALUE},
        new double[] {MAX_VALUE, 1, MIN_VALUE, 0});
  }

  @ParameterizedTest
  @MethodSource("awkwardSeries")
  void anySeriesDrawsOnAnyAxis(double[] values) {
    Chart upright = Tools.line(values);
    Chart level = Charts.points("points", values, Tools.values(values.length, i -> i));
    for (Chart chart :
        List.of(
            upright,
            upright.withLogY(true),
            upright.withLogY(false),
            level,
            level.withLogX(true))) {
      Page page = new Page(chart.withSize(ChartSize.IEEE_ONE_COLUMN));
      page.assertLegible();
      assertThat(page.data.isEmpty()).isEqualTo(Arrays.stream(values).noneMatch(Double::isFinite));
      assertThat(page.corners()).allMatch(page.plots.get(0)::contains);
      assertThat(page.words())
          .hasSizeGreaterThanOrEqualTo(4)
          .noneMatch(word -> word.matches(".*(NaN|Infinity|E).*"));
    }
  }

  @Test
  void ticksAreRound() {
    assertThat(
            new Page(
                    Charts.line("", new double[] {0, 630}, new double[] {0.03, 0.97})
                        .withSize(ChartSize.mm(150, 60)))
                .words())
        .containsExactly(
            "0", "100", "200", "300", "400", "500", "600", "0.0", "0.2", "0.4", "0.6", "0.8",
            "1.0");
  }

  @Test
  void decayGetsPowersOfTen() {
    assertThat(new Page(Tools.line(1, 0.1, 0.01, 1e-3, 1e-4)).words())
        .containsSequence("10^−4", "10^−3", "10^−2", "10^−1", "10^0");
  }

  @Test
  void aLogAxisShowsZeroAndNegatives() {
    assertThat(new Page(Tools.line(1, 1e-2, 1e-4, 1e-6, 0)).words())
        .containsSubsequence("0", "10^−6", "10^0");
    assertThat(new Page(Tools.line(-1, -1e-2, -1e-4, -1e-6)).words())
        .containsSubsequence("−10^0", "−10^−6");
    assertThat(new Page(Tools.line(1e8, 1e5, 1e3, -400, -410)).words())
        .containsSubsequence("−10^2", "0", "10^8");
  }

  @Test
  void aRampAndAWaveStayLinear() {
    assertThat(new Page(Tools.line(Tools.values(1000, i -> i + 1))).words())
        .noneMatch(word -> word.contains("^"));
    assertThat(new Page(Tools.line(Tools.values(1000, Math::sin))).words())
        .noneMatch(word -> word.contains("^"));
  }

  @Test
  void aUsersOwnLineStaysLinear() {
    Chart peak =
        Charts.line("", Tools.values(99, i -> i), Tools.values(99, i -> Math.exp(-i * i / 99.0)));
    assertThat(new Page(peak).words()).noneMatch(word -> word.contains("^"));
  }

  @Test
  void pointsLieWhereTheAxesSay() {
    Page page =
        new Page(
            Charts.line("", new double[] {2, 5}, new double[] {1e-3, 10})
                .withXRange(0, 10)
                .withYRange(1e-4, 1e4)
                .withLogY(true));
    Rectangle2D plot = page.plots.get(0);
    assertThat(
            page.corners()
                .get(0)
                .distance(
                    plot.getX() + 0.2 * plot.getWidth(), plot.getMaxY() - plot.getHeight() / 8))
        .isLessThan(1e-6);
    assertThat(
            page.corners()
                .get(1)
                .distance(plot.getCenterX(), plot.getMaxY() - plot.getHeight() * 5 / 8))
        .isLessThan(1e-6);
    PlacedText one =
        page.texts.get(page.texts.stream().map(PlacedText::string).toList().lastIndexOf("0") - 1);
    assertThat(one.outline().getBounds2D().getCenterY()).isCloseTo(plot.getCenterY(), within(0.5));
  }

  @Test
  void aValueThatIsNotFiniteBreaksTheLine() {
    List<Page.Mark> marks = new Page(Tools.line(1, 2, POSITIVE_INFINITY, 3, 4, NaN, 5)).data;
    assertThat(marks).extracting(mark -> mark.stroke() != null).containsExactly(true, true, false);
  }

  @Test
  void linesDifferInDashesAsWellAsColour() {
    Chart chart = Tools.line(0, 1);
    for (int i = 1; i < 6; i++) {
      int offset = i;
      chart =
          chart.withLine(
              "line " + i,
              Tools.values(500, k -> k / 500.0),
              Tools.values(500, k -> offset + Math.sin(k / 40.0)));
    }
    // One mark a line: dashes that began anew at each point would look solid.
    List<Page.Mark> marks = new Page(chart).data;
    assertThat(marks).hasSize(6).extracting(Page.Mark::color).doesNotHaveDuplicates();
    assertThat(marks).extracting(Page.Mark::stroke).doesNotHaveDuplicates();
  }

  @Property(tries = 150, seed = "1")
  void nothingOverlapsOrIsCut(
      @ForAll long seed,
      @ForAll @IntRange(min = 60, max = 200) int width,
      @ForAll @IntRange(min = 1, max = 7) int lines) {
    SplittableRandom random = new SplittableRandom(seed);
    double xScale = Math.pow(10, random.nextInt(-8, 9));
    double yScale = Math.pow(10, random.nextInt(-12, 13)) * (random.nextBoolean() ? 1 : -1);
    double[] x = Tools.values(40, i -> i * xScale);
    Chart chart = Charts.line("first", x, Tools.values(40, i -> yScale));
    for (int line = 1; line < lines; line++) {
      double rate = random.nextDouble(-0.5, 0.1);
      chart =
          chart.withLine(
              "Series_g ".repeat(random.nextInt(1, 3)) + line,
              x,
              Tools.values(40, i -> yScale * Math.exp(rate * i)));
    }
    new Page(
            chart
                .withTitle("A long title, by and by ".repeat(random.nextInt(4)))
                .withXLabel("Évaluations ".repeat(random.nextInt(6)))
                .withYLabel("quality_gap".repeat(random.nextInt(4)))
                .withLogY(random.nextBoolean())
                .withSize(ChartSize.mm(width, 90)))
        .assertLegible();
  }

  @Test
  void aLegendWithNoFreeCornerGoesAboveThePlot() {
    Page page = new Page(Tools.line(Tools.values(200, i -> i % 2)));
    page.assertLegible();
    assertThat(page.texts)
        .filteredOn(text -> text.string().equals("line"))
        .singleElement()
        .matches(text -> text.y() < page.plots.get(0).getY());
  }

  @Test
  void aVeryLongLegendSaysWhatItLeavesOut() {
    Chart chart = Tools.line(0, 1);
    for (int i = 0; i < 99; i++) {
      chart = chart.withLine("run " + i, new double[] {0, 1}, new double[] {i, 99 - i});
    }
    Page page = new Page(chart);
    page.assertLegible();
    long named = page.words().stream().filter(word -> word.matches("line|run \\d+")).count();
    assertThat(page.words()).contains("and " + (100 - named) + " more");
  }
}
