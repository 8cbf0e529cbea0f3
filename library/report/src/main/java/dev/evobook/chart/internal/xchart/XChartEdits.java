package dev.evobook.chart.internal.xchart;

import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Scale;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.figure.XCharts;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;

/** Lets a user edit each panel of a figure as an XChart object, and takes the edits back. */
public final class XChartEdits {
  private XChartEdits() {}

  /** What the edit leaves alone stays as it was. */
  public static XChartFigures.Result applied(Figure figure, Consumer<XYChart> edit) {
    Set<String> unshown = new LinkedHashSet<>();
    Figure result = figure;
    for (int i = 0; i < figure.panels().size(); i++) {
      Panel panel = figure.panels().get(i);
      boolean ownsTitle = figure.panels().size() == 1 && panel.title().isEmpty();
      XYChart chart = XCharts.of(ownsTitle ? panel.titled(figure.title()) : panel, 600, 400);
      XYStyler styler = chart.getStyler();
      // XChart has no place that means "wherever there is room", and any place may be asked for.
      styler.setLegendPosition(null).setChartTitleBoxVisible(false).setPlotBorderVisible(false);
      // Nothing is painted, so an axis that is logarithmic through zero may say that it is.
      styler.setXAxisLogarithmic(Scale.of(panel.x(), panel.xValues()).log());
      styler.setYAxisLogarithmic(Scale.of(panel.y(), panel.yValues()).log());
      var before = StylerChanges.valuesOf(styler);
      edit.accept(chart);
      StylerChanges changes = new StylerChanges(before, styler);

      changes.take("isChartTitleVisible");
      String title = styler.isChartTitleVisible() ? StylerAxes.text(chart.getTitle()) : "";
      panel = panel.withSeries(series(panel, chart, changes)).titled(ownsTitle ? "" : title);
      panel = StylerAxes.withAxes(StylerAxes.withLegend(panel, styler, changes), chart, 0, changes);
      result =
          (ownsTitle ? result.titled(title) : result)
              .withPanel(i, StylerAxes.withAnnotations(panel, chart, changes))
              .set(StylerFonts.applied(result.typography(), styler, changes));
      unshown.addAll(changes.unshown());
    }
    return new XChartFigures.Result(result, List.copyOf(unshown));
  }

  private static List<Series> series(Panel panel, XYChart chart, StylerChanges changes) {
    SeriesLooks looks = new SeriesLooks(chart.getStyler(), changes);
    NumericCharts reader = new NumericCharts(changes, looks);
    Map<String, Series> before = XCharts.byUniqueName(panel);
    // XChart refuses an empty series, so the edit has not seen those.
    List<Series> after =
        new ArrayList<>(panel.series().stream().filter(s -> s.x().length == 0).toList());
    int index = 0;
    for (XYSeries edited : chart.getSeriesCollection()) {
      Series old = before.get(edited.getName());
      if (edited.getYAxisGroup() != 0) {
        changes.cannotShow("setYAxisGroup (use withPanelBelow for a second y axis)");
      }
      if (edited.isEnabled()) {
        after.addAll(
            old == null
                ? reader.fresh(chart, edited, index, false)
                : changed(old, edited, chart, index, changes));
      }
      index++;
    }
    return after;
  }

  private static List<Series> changed(
      Series old, XYSeries edited, XYChart chart, int index, StylerChanges changes) {
    SeriesLooks looks = new SeriesLooks(chart.getStyler(), changes);
    Series series = old.styled(looks.restyled(old.style(), index));
    if (!Arrays.equals(edited.getXData(), old.x())
        || !Arrays.equals(edited.getYData(), XCharts.finite(old.y()))) {
      if (old.hasBand() && edited.getExtraValues() == null) {
        changes.cannotShow("the band or error bars of '" + old.name() + "' around its new data");
      }
      series =
          series
              .at(edited.getXData().clone(), edited.getYData().clone())
              .withBand(new double[0], new double[0]);
      series = old.form() == Series.Form.SPANS ? series.as(Series.Form.BARS) : series;
    }
    // What still is as it was handed to XChart says nothing new.
    XYSeries given =
        XCharts.add(new XYChart(1, 1), "given", new double[1], new double[1], old.style());
    Color lineColor = edited.getLineColor();
    edited.setLineColor(Objects.equals(lineColor, given.getLineColor()) ? null : lineColor);
    boolean ownMarkers = !Objects.equals(edited.getMarkerColor(), given.getMarkerColor());
    if (ownMarkers && edited.getLineColor() == null && old.style().stroke() != null) {
      edited.setLineColor(series.style().color());
    }
    edited.setMarkerColor(ownMarkers ? edited.getMarkerColor() : null);
    boolean newLine = !Objects.equals(edited.getLineStyle(), given.getLineStyle());
    edited.setMarker(
        Objects.equals(edited.getMarker(), given.getMarker()) ? null : edited.getMarker());
    XYSeriesRenderStyle render = edited.getXYSeriesRenderStyle().orElse(XYSeriesRenderStyle.Line);
    boolean sameRender = render == XCharts.render(old);
    if (sameRender && changes.take("xySeriesRenderStyle")) {
      render = chart.getStyler().getDefaultSeriesRenderStyle();
      sameRender = false;
    }
    boolean renamed =
        !edited.getLabel().equals(old.label().isBlank() ? edited.getName() : old.label());
    series = renamed ? series.named(edited.getLabel()) : series;
    edited.setLabel(series.label());
    series = series.listedIf(edited.isShowInLegend());
    if (sameRender && (old.form().isSolid() || old.form() == Series.Form.BOX)) {
      Color color =
          Stream.of(edited.getFillColor(), edited.getLineColor(), edited.getMarkerColor())
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(series.style().color());
      if (newLine || edited.getMarker() != null || edited.getLineWidth() > 0) {
        changes.cannotShow("a line or markers on the bars or boxes of '" + old.name() + "'");
      }
      return List.of(
          looks.withErrors(series.styled(series.style().colored(color)), edited.getExtraValues()));
    }
    if (series.style().stroke() == null && (newLine || !sameRender)) {
      Style style = series.style();
      series =
          series.styled(
              new Style(
                  style.color(),
                  Theme.solid(Theme.LINE_WIDTH),
                  style.marker(),
                  Math.max(3, style.markerSize())));
      render = sameRender ? XYSeriesRenderStyle.Line : render;
    }
    if (!newLine && series.style().stroke() != null) {
      edited.setLineStyle(series.style().stroke());
    }
    return new NumericCharts(changes, looks).styled(series, edited, render, index);
  }
}
