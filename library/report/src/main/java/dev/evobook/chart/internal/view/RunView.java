package dev.evobook.chart.internal.view;

import dev.evobook.analysis.internal.Inquiry;
import dev.evobook.analysis.internal.Measurements;
import dev.evobook.analysis.internal.Phrases;
import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Variables and outputs of every evaluation in order, with those of the best so far as a line. */
public final class RunView {
  private static final int MOST_UNNAMED = 8;

  private RunView() {}

  /** With no names it shows the analysed output and the first variables. */
  public static Figure of(Inquiry inquiry, List<String> names) {
    List<String> shown =
        names.isEmpty()
            ? Stream.concat(
                    Stream.of(inquiry.output()),
                    inquiry.evidence().schema().variableNames().stream())
                .limit(MOST_UNNAMED)
                .toList()
            : names;
    return Figure.stack(
        IntStream.range(0, shown.size())
            .mapToObj(
                k ->
                    panel(inquiry, shown.get(k))
                        .withLegend(k == 0 ? Panel.Legend.ABOVE : Panel.Legend.NONE))
            .toList());
  }

  private static Panel panel(Inquiry inquiry, String name) {
    Measurements evidence = inquiry.evidence();
    int variable = evidence.schema().variableNames().indexOf(name);
    if (variable < 0 && !evidence.outputNames().contains(name)) {
      throw new IllegalArgumentException(
          "There is no variable or output \""
              + name
              + "\". There are "
              + Phrases.list(evidence.schema().variableNames())
              + "; and "
              + Phrases.list(evidence.outputNames())
              + ".");
    }
    double[] y =
        variable < 0
            ? evidence.output(name)
            : evidence.rows().mapToDouble(row -> evidence.values(row)[variable]).toArray();
    double[] x = evidence.numbers();
    int count = x.length;
    double size = Style.points(0, count).markerSize();
    List<Series> series = new ArrayList<>();
    add(
        series,
        "feasible",
        x,
        y,
        evidence::feasible,
        Style.dots(Theme.translucent(Theme.color(0), 0.6), size));
    add(
        series,
        "infeasible",
        x,
        y,
        row -> !evidence.feasible(row) && !evidence.failed(row),
        new Style(Theme.MUTED, null, Theme.marker(1), size));
    add(
        series,
        "failed",
        x,
        y,
        evidence::failed,
        new Style(Theme.color(1), null, Theme.marker(2), size + 1));
    if (evidence.schema().constraints() == 0) {
      series.replaceAll(s -> s.name().equals("feasible") ? s.named("evaluation") : s);
    }
    double[] leading =
        Arrays.stream(evidence.leaders(inquiry.objective()))
            .mapToDouble(row -> row < 0 ? Double.NaN : y[row])
            .toArray();
    series.add(
        Series.of("best so far", x, leading, Style.line(Theme.color(6), Theme.solid(1)))
            .as(Series.Form.STEPS));
    // A label on the line would cover the dots, which gather there.
    Note[] limits = SliceView.limits(inquiry, name, "");
    Axis axis =
        variable < 0
            ? Axis.auto(SliceView.label(name) + (limits.length > 0 ? " (limit dashed)" : ""))
            : VariableAxes.of(evidence.variables().get(variable));
    return Panel.of(Axis.linear("Evaluation").with(Axis.Trait.WHOLE), axis, series).with(limits);
  }

  private static void add(
      List<Series> series, String name, double[] x, double[] y, IntPredicate wanted, Style style) {
    int[] rows = IntStream.range(0, x.length).filter(wanted).toArray();
    if (rows.length > 0) {
      series.add(
          Series.of(
              name,
              Arrays.stream(rows).mapToDouble(row -> x[row]).toArray(),
              Arrays.stream(rows).mapToDouble(row -> y[row]).toArray(),
              style));
    }
  }
}
