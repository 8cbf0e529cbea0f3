package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.FigureEdits;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.chart.internal.figure.Theme;
import dev.evobook.chart.internal.view.Population.Quantity;
import dev.evobook.internal.support.Text;
import dev.evobook.variable.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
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
    List<String> objectives = population.goals().names();
    boolean standard = names.isEmpty() && objectives.size() <= 2;
    List<Variable> read = population.variables().subList(0, population.width());
    List<String> free =
        read.stream().filter(v -> !VariableAxes.isFixed(v)).map(Variable::name).toList();
    List<String> axes =
        standard
            ? Stream.concat(free.stream().limit(MAX_STANDARD_AXES), objectives.stream()).toList()
            : names.isEmpty() ? objectives : names;
    List<Quantity> shown = axes.stream().map(population::quantity).toList();
    List<Series> lines = lines(population, shown.stream().map(Quantity::values).toList());

    StringJoiner note = new StringJoiner(", ");
    if (lines.size() < population.evals().length) {
      note.add(lines.size() + " of " + population.evals().length + " solutions");
    }
    int fixed = read.size() - free.size();
    int variables = population.variables().size() - fixed;
    if (standard && axes.size() - objectives.size() < variables) {
      note.add("first " + (axes.size() - objectives.size()) + " of " + variables + " variables");
    }
    if (standard && fixed > 0) {
      note.add(Text.count(fixed, "fixed variable") + " left out");
    }
    if (!population.infeasible().isEmpty()) {
      note.add("infeasible in grey");
    }
    List<Axis.Category> categories =
        shown.stream()
            .map(
                q ->
                    new Axis.Category(
                        q.axis().label(),
                        FigureEdits.strut(q.axis().labelled(""), Arrays.stream(q.values()), true)))
            .toList();
    Axis y = Axis.linear("").covering(0, 1).with(Axis.Trait.TIGHT);
    return Figure.of(
        Panel.of(Axis.linear(note.toString()).of(categories), y, lines)
            .withColor(population.goals().colors()));
  }

  /** An even choice from worst to best, so that the best lie on top. */
  private static List<Series> lines(Population population, List<double[]> columns) {
    double[][] evals = population.evals();
    List<Integer> worstFirst =
        IntStream.range(0, evals.length)
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(population.infeasible()::get)
                    .thenComparingDouble(row -> population.goals().cost(0, evals[row][0]))
                    .reversed())
            .toList();
    int count =
        Math.min(evals.length, Math.min(MAX_LINES, Math.max(2, MAX_POINTS / columns.size())));
    double[] x = IntStream.range(0, columns.size()).asDoubleStream().toArray();
    Style style =
        Style.line(Theme.translucent(Theme.FAINT, 0.8), Theme.solid(count > 60 ? 0.55f : 0.9f));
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
                    .shaded(population.infeasible().get(row) ? Double.NaN : evals[row][0]))
        .toList();
  }
}
