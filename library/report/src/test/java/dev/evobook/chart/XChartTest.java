package dev.evobook.chart;

import static dev.evobook.chart.Searches.data;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.evobook.chart.internal.surface.PlacedText;
import dev.evobook.chart.internal.surface.Typeface;
import dev.evobook.chart.internal.xchart.XChartEdits;
import dev.evobook.chart.internal.xchart.XChartFigures;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.AnnotationText;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

@Tag("slow")
class XChartTest {
  private final Chart chart =
      Tools.line(3, 1, 2)
          .withPoints("dots", new double[] {1}, new double[] {2})
          .withXLabel("across")
          .withYLabel("up")
          .withTitle("Title");

  private static Chart sample(String name) {
    return Charts.of(XChartSamples.all().get(name));
  }

  private List<String> unshown(Consumer<XYChart> edit) {
    return XChartEdits.applied(chart.figure(), edit).unshown();
  }

  /** Saves every kind, for a test that runs it in another JVM. */
  public static void main(String[] arguments) {
    XChartSamples.all()
        .forEach(
            (name, xchart) -> {
              xchart.getStyler().setLegendFont(new Font(Font.SANS_SERIF, Font.PLAIN, 9));
              Charts.of(xchart)
                  .withSize(ChartSize.IEEE_ONE_COLUMN)
                  .save(Path.of(arguments[0], name + ".pdf"));
            });
  }

  @Test
  void everyKindIsSavedWithRealTextOnAMachineWithNoFonts(@TempDir Path folder) throws Exception {
    Path noFonts = Files.writeString(folder.resolve("fonts.conf"), "<fontconfig></fontconfig>");
    assertThat(
            Tools.java(
                List.of("FONTCONFIG_FILE=" + noFonts),
                List.of("-Duser.home=" + folder),
                XChartTest.class,
                folder))
        .isEmpty();
    for (String name : XChartSamples.all().keySet()) {
      Path pdf = folder.resolve(name + ".pdf");
      assertThat(Tools.run("pdftotext", pdf, "-")).contains(name);
      assertThat(Files.readString(pdf, StandardCharsets.ISO_8859_1))
          .doesNotContain("/Subtype /Image");
    }
  }

  @Test
  void theFigureHoldsTheNumbersOfTheChart() {
    assertThat(data(sample("xy"), "measured", "high")).containsExactly(3, 4, 6, 10, 10);
    assertThat(data(sample("bars"), "frame", "y")).containsExactly(24.1, 15.3, 18);
    assertThat(data(sample("stack"), "fork", "low")).containsExactly(24, 15, 18);
    assertThat(new Page(sample("stack")).words()).contains("32", "24", "titanium alloy");
    assertThat(data(sample("level"), "frame", "x")).containsExactly(24.1, 15.3, 18);
    assertThat(Arrays.stream(data(sample("bins"), "count", "y")).sum()).isEqualTo(500);
    assertThat(data(sample("cells"), "hours", "value")).containsExactly(1, 2, 3, 4, 5, 9);
    assertThat(data(sample("prices"), "price (down)", "high")[2]).isEqualTo(6);
    assertThat(data(sample("radar"), "steel", "y")[0]).isCloseTo(0.9, within(1e-12));
    assertThat(new Page(sample("dates")).words()).anyMatch(word -> word.matches("\\d+ Nov"));
    Page pie = new Page(sample("pie"));
    assertThat(pie.words()).contains("50%", "18%", "glue (2%)");
    var half = pie.data.get(0).shape().getBounds2D();
    assertThat(half.getHeight() / half.getWidth()).isCloseTo(2, within(0.01));
  }

  @Test
  void aSecondYAxisIsASecondPanelAndAChartIsLeftAsItWas() {
    XYChart xy = new XYChartBuilder().build();
    xy.addSeries("small", new double[] {1, 2});
    xy.addSeries("large", new double[] {1e6, 2e6}).setYAxisGroup(1);
    xy.setYAxisGroupTitle(1, "watts");
    XChartFigures.Result result = XChartFigures.of(xy);
    assertThat(result.figure().panels())
        .extracting(p -> p.y().label())
        .containsExactly("", "watts");
    assertThat(result.unshown()).singleElement().asString().contains("panel of its own");
    assertThat(xy.getSeries("small").getLineColor()).isNull();
    assertThat(new Page(Charts.of(new XYChartBuilder().title("empty").build())).words())
        .contains("empty");
  }

  @Test
  void errorBarsLegendGridFontsAndAnnotationsAreHonoured() {
    Consumer<XYChart> edit =
        xy -> {
          xy.updateXYSeries(
              "line", new double[] {0, 1, 2}, new double[] {3, 1, 2}, new double[] {1, 0.5, 0});
          xy.addAnnotation(new AnnotationText("here", 0.5, 3.5, false));
          XYStyler styler = xy.getStyler();
          styler.setLegendPosition(Styler.LegendPosition.OutsideE);
          styler.setPlotGridLinesVisible(false);
          styler.setAxisTickLabelsFont(new Font(Font.SERIF, Font.PLAIN, 11));
          styler.setChartTitleFont(new Font(Font.SERIF, Font.PLAIN, 16));
          styler.setLegendFont(new Font(Font.SERIF, Font.PLAIN, 7));
          styler.setYAxisDecimalPattern("0.000");
        };
    assertThat(unshown(edit)).isEmpty();
    Chart edited = chart.withXChart(edit);
    assertThat(data(edited, "line", "low")).containsExactly(2, 0.5, 2);
    assertThat(edited.toSvg()).doesNotContain("#e6e6e6");
    assertThat(chart.toSvg()).contains("#e6e6e6");
    Page page = new Page(edited);
    assertThat(page.words()).contains("here", "2.000");
    assertThat(page.texts).extracting(PlacedText::face).containsOnly(Typeface.SERIF);
    assertThat(List.of("across", "Title", "dots"))
        .map(word -> page.text(word).size())
        .containsExactly(11.0, 16.0, 7.0);
    assertThat(page.text("dots").x()).isGreaterThan(page.plots.get(0).getMaxX());
  }

  @Test
  void aCategoryThatIsNamedTwiceHasTwoBars() {
    var months = new CategoryChartBuilder().build();
    months.addSeries("rain", List.of("J", "F", "M", "A", "M", "J"), List.of(1, 2, 3, 4, 2, 5));
    assertThat(data(Charts.of(months), "rain", "x")).containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void aLogarithmThroughZeroCanBeSwitchedOffAndErrorBarsColoured() {
    Chart log = Tools.line(1000, 1, 0).withLogY(true);
    assertThat(log.withXChart(xy -> xy.getStyler().setYAxisLogarithmic(false)).toSvg())
        .isEqualTo(log.withLogY(false).toSvg());
    Chart red = sample("xy").withXChart(xy -> xy.getStyler().setErrorBarsColor(Color.RED));
    assertThat(new Page(red).data).filteredOn(mark -> mark.color().equals(Color.RED)).hasSize(15);
  }

  @Test
  void whatCannotBeShownIsNamed() {
    assertThat(
            unshown(
                xy -> {
                  xy.getStyler().setPlotBackgroundColor(Color.PINK);
                  xy.getStyler().setLegendFont(new Font("Courier", Font.BOLD, 9));
                  xy.getSeries("line").setSmooth(true);
                  xy.addAnnotation(new AnnotationText("corner", 5, 5, true));
                }))
        .containsExactlyInAnyOrder(
            "setPlotBackgroundColor",
            "setSmooth of the series 'line'",
            "an AnnotationText that is placed in pixels",
            "the face Courier in setLegendFont",
            "bold in setLegendFont");
  }

  @Test
  void noSetterOfTheStylerIsIgnoredSilently() throws Exception {
    Map<Class<?>, List<Object>> trials =
        Map.of(
            boolean.class, List.of(true, false),
            int.class, List.of(13),
            double.class, List.of(0.37),
            Double.class, List.of(1.37),
            Color.class, List.of(Color.PINK),
            Font.class, List.of(new Font(Font.SERIF, Font.PLAIN, 13)),
            BasicStroke.class, List.of(new BasicStroke(3)),
            Color[].class, List.of((Object) new Color[] {Color.PINK}));
    String before = chart.toSvg();
    int tried = 0;
    for (Method setter : XYStyler.class.getMethods()) {
      List<Object> values =
          setter.getName().startsWith("set") && setter.getParameterCount() == 1
              ? trials.getOrDefault(setter.getParameterTypes()[0], List.of())
              : List.of();
      boolean noticed = values.isEmpty();
      for (Object value : values) {
        var result = XChartEdits.applied(chart.figure(), xy -> call(setter, xy.getStyler(), value));
        noticed |= !result.unshown().isEmpty() || !Chart.of(result.figure()).toSvg().equals(before);
        tried++;
      }
      assertThat(noticed).as(setter.getName()).isTrue();
    }
    assertThat(tried).isGreaterThan(100);
  }

  private static void call(Method setter, Object styler, Object value) {
    try {
      setter.invoke(styler, value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Test
  void anEmptyEditChangesNoChartAndSeriesKeepTheirForms() {
    for (String name : XChartSamples.all().keySet()) {
      assertThat(sample(name).withXChart(xy -> {}).toSvg())
          .as(name)
          .isEqualTo(sample(name).toSvg());
    }
    Chart red = sample("bars").withXChart(xy -> xy.getSeries("fork").setFillColor(Color.RED));
    assertThat(new Page(red).data).filteredOn(mark -> mark.color().equals(Color.RED)).hasSize(3);
    Chart marked =
        chart.withXChart(
            xy -> xy.getSeries("line").setMarker(SeriesMarkers.SQUARE).setMarkerColor(Color.RED));
    assertThat(new Page(marked).data).filteredOn(mark -> mark.color().equals(Color.RED)).hasSize(3);
  }
}
