package dev.evobook.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYChart;

class ChartTest {
  private final Chart chart = Tools.line(3, 1, 2).withXLabel("across").withYLabel("up");

  @Test
  void settersLeaveTheOriginalAndCopyTheirArrays() {
    String before = chart.toSvg();
    double[] y = {5, 6};
    Chart changed =
        chart
            .withTitle("Title")
            .withSeriesName("line", "renamed")
            .withLine("added", new double[] {0, 1}, y);
    y[0] = 99;
    assertThat(new Page(changed).words())
        .contains("Title", "renamed", "added", "across", "up")
        .doesNotContain("line");
    assertThat(changed.data().doubleColumn("y").asDoubleArray()).containsExactly(3, 1, 2, 5, 6);
    assertThat(changed.data().columnNames()).containsExactly("panel", "series", "x", "y");
    assertThat(new Page(changed.withLegend(false)).words()).doesNotContain("renamed");
    assertThat(chart.toSvg()).isEqualTo(before);
  }

  @Test
  void thePlainTextTwinGivesRangesAndLastValues() {
    assertThat(chart.withTitle("Title"))
        .hasToString("Chart: Title\nup against across\n  line: 3 values from 1 to 3, last 2");
  }

  @Test
  void anInfiniteEndFollowsTheData() {
    assertThat(new Page(chart.withYRange(-3, Double.POSITIVE_INFINITY)).words())
        .contains("−3", "3")
        .doesNotContain("4");
    new Page(chart.withYRange(10, Double.POSITIVE_INFINITY)).assertLegible();
    new Page(chart.withYRange(Double.NEGATIVE_INFINITY, -10)).assertLegible();
  }

  @Test
  void zoomingAlongXRescalesY() {
    Chart zoomed = Tools.line(9000, 5000, 4, 3, 2, 1).withLogY(false).withXRange(3.5, 5);
    assertThat(new Page(zoomed).words()).contains("2.5").doesNotContain("2000");
  }

  @Test
  void presetsHaveThePublishersWidths() {
    assertThat(chart.withSize(ChartSize.IEEE_ONE_COLUMN).widthMm())
        .isCloseTo(252 / 72.27 * 25.4, within(0.01));
    assertThat(chart.withSize(ChartSize.LNCS.withHeightMm(50)))
        .extracting(Chart::widthMm, Chart::heightMm)
        .containsExactly(122.0, 50.0);
  }

  @Test
  void aGridLinesUpItsPlots() {
    Chart wide = Tools.line(-123_456, 1).withYLabel("wide labels").withTitle("(b)");
    Chart grid = Charts.grid(2, chart.withTitle("(a)"), wide, wide, chart);
    Page page = new Page(grid);
    page.assertLegible();
    assertThat(page.plots.get(0).getX()).isEqualTo(page.plots.get(2).getX());
    assertThat(page.plots.get(2).getY()).isEqualTo(page.plots.get(3).getY());
    assertThat(page.plots.get(0).getWidth()).isCloseTo(page.plots.get(3).getWidth(), within(1e-9));
    assertThat(page.words()).contains("(a)", "(b)").containsOnlyOnce("line");
    Chart edited = grid.withPanel(3, panel -> panel.withYLabel("only here").withTitle("(d)"));
    assertThat(new Page(edited).words()).containsOnlyOnce("only here", "up", "(d)");
    assertThat(edited.panel(3).toString()).contains("only here");
  }

  @Test
  void theXChartObjectHoldsTheDataAndPaints() {
    XYChart xchart = chart.withTitle("Title").toXChart();
    assertThat(xchart.getSeries("line").getYData()).containsExactly(3, 1, 2);
    assertThat(List.of(xchart.getTitle(), xchart.getXAxisTitle()))
        .containsExactly("Title", "across");
    xchart.getSeries("line").getYData()[0] = 99;
    assertThat(chart.data().doubleColumn("y").get(0)).isEqualTo(3);
  }

  @Test
  void editsOfTheXChartObjectReachTheFigure() {
    assertThat(chart.withXChart(xchart -> {}).toSvg()).isEqualTo(chart.toSvg());
    Page page =
        new Page(
            chart.withXChart(
                xchart -> {
                  xchart.getSeries("line").setLineColor(Color.RED).setLineWidth(3);
                  xchart.addSeries("extra", new double[] {0, 1}, new double[] {0, 1});
                  xchart.setYAxisTitle("edited");
                }));
    assertThat(page.data.get(0).color()).isEqualTo(Color.RED);
    assertThat(page.data.get(0).stroke().getLineWidth()).isEqualTo(3);
    assertThat(page.words()).contains("extra", "edited");
  }

  @Test
  void paintsOnAnyGraphics() throws Exception {
    Chart small = chart.withSize(ChartSize.inches(3, 2));
    BufferedImage image = new BufferedImage(216, 144, BufferedImage.TYPE_INT_RGB);
    small.paint(image.createGraphics());
    assertThat(Tools.difference(image, Tools.image(small, 72), 4)).isLessThan(2);
  }

  @Test
  void mistakesNameTheirFix() {
    assertThatThrownBy(() -> chart.withSeriesName("lien", "x"))
        .hasMessageContaining("Its series are: line.");
    assertThatThrownBy(() -> chart.withYRange(2, 1)).hasMessageContaining("lower end below");
    assertThatThrownBy(() -> chart.withLine("a", new double[2], new double[3]))
        .hasMessageContaining("2 x values and 3 y values");
    assertThatThrownBy(() -> chart.panel(1)).hasMessageContaining("from 0 to 0");
    assertThatThrownBy(() -> chart.withOptimum(0)).hasMessageContaining("Charts.convergence");
    assertThatThrownBy(() -> Charts.grid(0, chart)).hasMessageContaining("at least one column");
    assertThatThrownBy(() -> Charts.grid(2, chart, chart).toXChart())
        .hasMessageContaining("panel(index)");
  }
}
