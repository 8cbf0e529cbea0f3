package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parallel coordinates: one upright axis for each variable or objective, one line a solution. */
public final class ParallelView {
  /** The most variables that a batch is read for. */
  public static final int MAX_VARIABLES = 1000;

  private static final int MAX_STANDARD_AXES = 30;
  private static final int MAX_POINTS = 6000;
  private static final int MAX_LINES = 300;

  private ParallelView() {}

  /** With no names: the objectives if there are over two, or else the variables and objectives. */
  public static Figure of(Population population, List<String> names) {
    Map<String, double[]> columns = columns(population);
    List<String> objectives = population.goals().names();
    int variableCount = population.variables().size();
    List<String> variables =
        columns.keySet().stream()
            .filter(n -> !objectives.contains(n))
            .limit(MAX_STANDARD_AXES)
            .toList();
    List<String> axes =
        !names.isEmpty()
            ? names
            : objectives.size() > 2
                ? objectives
                : Stream.concat(variables.stream(), objectives.stream()).toList();
    List<double[]> shown = axes.stream().map(name -> column(columns, name)).toList();
    List<Axis.Category> categories = new ArrayList<>();
    for (int i = 0; i < axes.size(); i++) {
      var range = Arrays.stream(shown.get(i)).filter(Double::isFinite).summaryStatistics();
      String name =
          objectives.contains(axes.get(i))
              ? population.goals().label(objectives.indexOf(axes.get(i)))
              : axes.get(i);
      categories.add(
          new Axis.Category(
              name,
              Axis.linear("")
                  .limited(
                      range.getCount() == 0 ? 0 : range.getMin(),
                      range.getCount() == 0 ? 1 : range.getMax())));
    }
    List<Series> lines = lines(population, shown);
    StringJoiner note = new StringJoiner(", ");
    if (lines.size() < population.evals().length) {
      note.add(lines.size() + " of " + population.evals().length + " solutions");
    }
    if (names.isEmpty() && objectives.size() <= 2 && variables.size() < variableCount) {
      note.add("first " + variables.size() + " of " + variableCount + " variables");
    }
    Axis y = Axis.linear("").covering(0, 1).with(Axis.Trait.TIGHT);
    return Figure.of(
        Panel.of(Axis.linear(note.toString()).of(categories), y, lines)
            .withColor(population.goals().colors()));
  }

  private static Map<String, double[]> columns(Population population) {
    int[] all = population.rows(row -> true);
    int width = all.length == 0 ? population.variables().size() : population.values()[0].length;
    Map<String, double[]> columns = new LinkedHashMap<>();
    for (int i = 0; i < Math.min(width, MAX_VARIABLES); i++) {
      columns.put(population.variables().get(i), Population.column(population.values(), all, i));
    }
    for (int k = 0; k < population.goals().count(); k++) {
      columns.put(population.goals().names().get(k), Population.column(population.evals(), all, k));
    }
    return columns;
  }

  private static double[] column(Map<String, double[]> columns, String name) {
    double[] column = columns.get(name);
    if (column == null) {
      List<String> known = new ArrayList<>(columns.keySet());
      if (known.size() > 20) {
        known.subList(10, known.size() - 10).clear();
        known.add(10, "...");
      }
      throw new IllegalArgumentException(
          "There is no variable or objective '"
              + name
              + "' to draw. Known names: "
              + String.join(", ", known)
              + ".");
    }
    return column;
  }

  /** An even choice from worst to best, so that the best lie on top. */
  private static List<Series> lines(Population population, List<double[]> columns) {
    double[][] evals = population.evals();
    List<Integer> worstFirst =
        IntStream.range(0, evals.length)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(
                        row -> population.goals().cost(0, evals[row][0]))
                    .reversed())
            .toList();
    int count =
        Math.min(evals.length, Math.min(MAX_LINES, Math.max(2, MAX_POINTS / columns.size())));
    double[] x = IntStream.range(0, columns.size()).asDoubleStream().toArray();
    Style style =
        Style.line(Theme.translucent(Theme.MUTED, 0.8), Theme.solid(count > 60 ? 0.55f : 0.9f));
    return IntStream.range(0, count)
        .mapToObj(i -> worstFirst.get((int) (i * (evals.length - 1L) / Math.max(1, count - 1))))
        .map(
            row ->
                Series.of(
                        "solution " + row,
                        x,
                        columns.stream().mapToDouble(c -> c[row]).toArray(),
                        style)
                    .unlisted()
                    .shaded(evals[row][0]))
        .toList();
  }
}
