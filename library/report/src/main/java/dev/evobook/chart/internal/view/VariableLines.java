package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.status.Snapshot;
import dev.evobook.variable.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A search distribution over the course of a run, with a line for each variable that is not fixed.
 * Variables of unlike ranges are drawn as shares of them, so that no large one flattens the rest.
 */
final class VariableLines {
  /** More lines than this would be a smear. */
  private static final int MAX_LINES = 30;

  private static final int MAX_NAMED_LINES = 10;

  /** The ground of a variable: its bounds, or else what the search has covered. */
  private record Range(int index, Variable variable, double from, double to) {
    boolean isLog() {
      return variable.kind() == Variable.Kind.LOG;
    }

    double width() {
      return isLog() ? Math.log(to / from) : to - from;
    }

    double share(double value) {
      return (isLog() ? Math.log(value / from) : value - from) / width();
    }

    /** The range in the variable's own units, at the slope that it has at a value. */
    double widthAt(double value) {
      return isLog() ? value * width() : width();
    }
  }

  private final FrozenHistory run;
  private final Reading reading;
  private final List<Snapshot> snapshots;
  private final List<double[]> centers;
  private final List<Range> ranges;
  private final int free;
  private final boolean inShares;

  VariableLines(FrozenHistory run, Reading reading) {
    this.run = run;
    this.reading = reading;
    snapshots = run.snapshots().stream().filter(s -> s.has("center") && s.has("stdev")).toList();
    centers = snapshots.stream().map(s -> s.vector("center")).toList();
    int[] moving =
        IntStream.range(0, centers.isEmpty() ? 0 : centers.get(0).length)
            .filter(i -> !VariableAxes.isFixed(run.variables().get(i)))
            .toArray();
    free = moving.length;
    ranges = evenChoice(free).mapToObj(i -> range(moving[i])).toList();
    inShares = !areAlike(ranges);
  }

  private static IntStream evenChoice(int length) {
    int count = Math.min(length, MAX_LINES);
    return IntStream.range(0, count)
        .map(line -> count == length ? line : (int) (line * (length - 1L) / (count - 1)));
  }

  private Range range(int index) {
    Variable variable = run.variables().get(index);
    if (VariableAxes.isBounded(variable)) {
      return new Range(index, variable, variable.lower(), variable.upper());
    }
    var path = centers.stream().mapToDouble(center -> center[index]).summaryStatistics();
    double reach = 2 * snapshots.get(0).vector("stdev")[index];
    path.accept(centers.get(0)[index] - reach);
    path.accept(centers.get(0)[index] + reach);
    return new Range(index, variable, path.getMin(), path.getMax());
  }

  /** True if they have one unit, and on a joint axis each range would fill a good part of it. */
  private static boolean areAlike(List<Range> ranges) {
    double joint =
        ranges.stream().mapToDouble(Range::to).max().orElse(0)
            - ranges.stream().mapToDouble(Range::from).min().orElse(0);
    return ranges.stream()
        .allMatch(
            r ->
                !r.isLog()
                    && r.variable.unit().equals(ranges.get(0).variable.unit())
                    && r.width() >= joint * (VariableAxes.isBounded(r.variable) ? 0.5 : 0.2));
  }

  Panel centers(Axis x) {
    Axis plain = Axis.linear("Center" + unit());
    Axis y = inShares ? plain.covering(0, 1) : plain;
    return panel(
        x,
        y,
        line -> {
          Range range = ranges.get(line);
          return centers.stream()
              .mapToDouble(c -> inShares ? range.share(c[range.index]) : c[range.index])
              .toArray();
        });
  }

  Panel deviations(Axis x, boolean inStepSizes) {
    List<double[]> rows = rows(snapshots, "stdev", inStepSizes && !inShares);
    String label = "Deviations" + (inStepSizes && !inShares ? " / σ" : unit());
    return panel(
        x,
        Axis.auto(label).spaced(Axis.Spacing.LOG),
        line -> {
          Range range = ranges.get(line);
          return IntStream.range(0, rows.size())
              .mapToDouble(
                  k ->
                      rows.get(k)[range.index]
                          / (inShares ? range.widthAt(centers.get(k)[range.index]) : 1))
              .toArray();
        });
  }

  /** The principal axes belong to no variable, so they are of one colour and have no names. */
  List<Series> axisLengths(boolean inStepSizes) {
    List<Snapshot> some = run.snapshots().stream().filter(s -> s.has("axis_lengths")).toList();
    List<double[]> rows = rows(some, "axis_lengths", inStepSizes);
    double[] x = run.at(run.x(reading), some);
    return evenChoice(rows.stream().mapToInt(row -> row.length).min().orElse(0))
        .mapToObj(
            i ->
                Series.of(
                        "axis " + (i + 1),
                        x,
                        rows.stream().mapToDouble(row -> row[i]).toArray(),
                        Style.line(Theme.MUTED.darker(), Theme.solid(0.6f)))
                    .unlisted())
        .toList();
  }

  private List<double[]> rows(List<Snapshot> some, String key, boolean inStepSizes) {
    double[] stepSizes = run.at(run.column("step_size"), some);
    return IntStream.range(0, some.size())
        .mapToObj(
            k ->
                Arrays.stream(some.get(k).vector(key))
                    .map(v -> inStepSizes ? v / stepSizes[k] : v)
                    .toArray())
        .toList();
  }

  private String unit() {
    if (inShares) {
      boolean bounded = ranges.stream().allMatch(r -> VariableAxes.isBounded(r.variable));
      return bounded ? " (share of bounds)" : " (share of range)";
    }
    String unit = ranges.isEmpty() ? "" : ranges.get(0).variable.unit();
    return unit.isEmpty() ? "" : " (" + unit + ")";
  }

  /** In a crowd the lines that end highest and lowest are named, and the others are grey. */
  private Panel panel(Axis axis, Axis y, IntFunction<double[]> values) {
    double[] x = run.at(run.x(reading), snapshots);
    List<double[]> all = IntStream.range(0, ranges.size()).mapToObj(values).toList();
    List<Integer> named = new ArrayList<>(IntStream.range(0, all.size()).boxed().toList());
    if (named.size() > MAX_NAMED_LINES) {
      named.sort(Comparator.comparingDouble(line -> all.get(line)[x.length - 1]));
      named.subList(3, named.size() - 3).clear();
    }
    List<Series> lines = new ArrayList<>();
    for (int line = 0; line < all.size(); line++) {
      Style grey = Style.line(Theme.FAINT, Theme.solid(0.5f));
      Series series = Series.of(ranges.get(line).variable.name(), x, all.get(line), grey);
      int place = named.indexOf(line);
      if (place < 0) {
        lines.add(0, series.unlisted());
      } else {
        // Dashes begin where the colours repeat.
        lines.add(
            series.styled(Style.line(Theme.color(place), Theme.stroke(place / Theme.HUES, 0.9f))));
      }
    }
    return Panel.of(axis, y, lines)
        .withLegend(Panel.Legend.DIRECT)
        .titled(all.size() < free ? all.size() + " of " + free + " variables" : "");
  }
}
