package dev.evobook.chart.internal.view;

import dev.evobook.analysis.internal.Emulator;
import dev.evobook.analysis.internal.Inquiry;
import dev.evobook.analysis.internal.Phrases;
import dev.evobook.analysis.internal.Scope;
import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.internal.batch.ConstraintRule;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;

/** A model's output along one variable, with the others as in the best solution. */
public final class SliceView {
  private static final int MOST_SLICES = 24;
  private static final int POINTS = 41;
  private static final int FEW_VALUES = 15;
  private static final double FLAT = 0.03;

  private SliceView() {}

  /** A panel for each of the named variables; with no names for all, the most important first. */
  public static Figure of(Inquiry inquiry, List<String> names) {
    requireModel(inquiry);
    int[] shown =
        names.isEmpty()
            ? Arrays.stream(inquiry.ranked()).limit(MOST_SLICES).toArray()
            : names.stream().mapToInt(name -> varying(inquiry, name)).toArray();
    int all = inquiry.scope().varying().length;
    if (all == 0) {
      throw new IllegalArgumentException(
          "No variable varies near the best, where choices are held.");
    }
    String cut =
        names.isEmpty() && all > shown.length
            ? "The first " + shown.length + " of " + all + " variables"
            : "";
    return Figure.flow(alike(Arrays.stream(shown).mapToObj(i -> slice(inquiry, i)).toList()))
        .titled(
            Stream.of(warning(inquiry), cut)
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(". ")));
  }

  /**
   * Gives the panels one legend. A slice that is flat beside the others must look flat, and not
   * have the model's ripples magnified.
   */
  private static List<Panel> alike(List<Panel> panels) {
    Map<String, Series> keys = new LinkedHashMap<>();
    panels.stream()
        .flatMap(p -> p.series().stream())
        .filter(Series::listed)
        .forEach(s -> keys.putIfAbsent(s.name(), s));
    double[] none = {Double.NaN};
    List<Series> legend =
        keys.values().stream()
            .map(s -> s.hasBand() ? s.at(none, none).withBand(none, none) : s.at(none, none))
            .toList();
    double least =
        FLAT
            * panels.stream()
                .map(p -> p.series().get(0).y())
                .mapToDouble(y -> StatUtils.max(y) - StatUtils.min(y))
                .max()
                .orElse(0);
    return panels.stream()
        .map(
            p -> {
              double lowest = StatUtils.min(p.series().get(0).y());
              Stream<Series> missing =
                  legend.stream()
                      .filter(
                          key ->
                              p.equals(panels.get(0))
                                  && p.series().stream()
                                      .noneMatch(s -> s.listed() && s.name().equals(key.name())));
              return p.withY(p.y().covering(lowest, lowest + least))
                  .withSeries(Stream.concat(p.series().stream(), missing).toList());
            })
        .toList();
  }

  private static Panel slice(Inquiry inquiry, int i) {
    Scope scope = inquiry.scope();
    Variable variable = inquiry.evidence().variables().get(i);
    double[] x =
        DoubleStream.concat(
                Arrays.stream(scope.grid(i, POINTS)),
                DoubleStream.of(inquiry.best()[i]).filter(v -> variable.step() == 0))
            .sorted()
            .distinct()
            .toArray();
    List<double[]> solutions =
        Arrays.stream(x).mapToObj(v -> scope.moved(inquiry.best(), i, v)).toList();
    List<Emulator.Estimate> estimates = solutions.stream().map(inquiry.model()::estimate).toList();
    double[] y = estimates.stream().mapToDouble(Emulator.Estimate::value).toArray();
    double[] low = estimates.stream().mapToDouble(Emulator.Estimate::low).toArray();
    double[] high = estimates.stream().mapToDouble(Emulator.Estimate::high).toArray();
    boolean discrete = scope.isChoice(i) || x.length <= FEW_VALUES;
    Series model =
        Series.of(
            "model, 95% interval", x, y, discrete ? Style.dots(Theme.color(0), 3) : Style.line(0));
    List<Series> series =
        new ArrayList<>(
            List.of(
                discrete ? model.withErrorBars(low, high).unlisted() : model.withBand(low, high)));
    List<Integer> constraints = inquiry.constraints();
    for (int k = 0; k < constraints.size(); k++) {
      double[] excess = inquiry.excess(constraints.get(k), solutions);
      if (Arrays.stream(excess).anyMatch(e -> e > 0)) {
        series.add(
            broken(inquiry.evidence().schema().rules().get(constraints.get(k)), k, x, y, excess));
      }
    }
    double measured = inquiry.evidence().batch().output(inquiry.bestRow(), inquiry.output());
    series.add(best(inquiry.best()[i], measured));
    return Panel.of(VariableAxes.of(variable), Axis.auto(label(inquiry.output())), series)
        .with(limits(inquiry, inquiry.output(), "limit"));
  }

  /** The points of a slice at which a constraint fails. */
  private static Series broken(
      ConstraintRule rule, int index, double[] x, double[] y, double[] excess) {
    double[] shown =
        IntStream.range(0, x.length).mapToDouble(k -> excess[k] > 0 ? y[k] : Double.NaN).toArray();
    var color = Theme.color(1 + index % 4);
    return Series.of(
        "breaks " + rule.name(), x, shown, Style.dots(Theme.translucent(color, 0.7), 4.5));
  }

  static Series best(double x, double y) {
    return Series.of(
        "best",
        new double[] {x},
        new double[] {y},
        new Style(Theme.color(6), null, Theme.marker(3), 5));
  }

  /** A line at each limit that a constraint sets to this output. */
  static Note[] limits(Inquiry inquiry, String output, String label) {
    return inquiry.evidence().schema().rules().stream()
        .filter(rule -> rule.output().equals(output))
        .map(rule -> Note.horizontal(rule.limit(), label))
        .toArray(Note[]::new);
  }

  static String label(String output) {
    return output.equals("eval") ? "fitness" : output;
  }

  static String warning(Inquiry inquiry) {
    return inquiry.model().flaw().isPresent()
        ? "Cannot tell: the model is poor here (R² " + Phrases.fit(inquiry.model().fit()) + ")"
        : "";
  }

  static void requireModel(Inquiry inquiry) {
    inquiry
        .obstacle()
        .ifPresent(
            reason -> {
              throw new IllegalArgumentException(
                  "The analysis has no model to draw, since " + reason + ".");
            });
  }

  static int varying(Inquiry inquiry, String name) {
    int index = inquiry.evidence().indexOf(name);
    if (inquiry.scope().lower(index) == inquiry.scope().upper(index)) {
      throw new IllegalArgumentException(
          "\""
              + name
              + "\" has only one value "
              + (inquiry.isNear() ? "near the best, where choices are held." : "in this problem."));
    }
    return index;
  }
}
