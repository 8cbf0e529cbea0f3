package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Note;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.ranking.Sense;
import dev.evobook.study.Curve;
import dev.evobook.study.Run;
import dev.evobook.study.StudyResults;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * A study's results, with one panel a problem and the same style for a searcher in each. Like the
 * tables, they stop at the results' precision, so that both show the same winner.
 */
public final class StudyViews {
  private static final String STOPPED = "a run stopped before its budget";

  private StudyViews() {}

  /** The median over runs, in a band from the lower to the upper quartile. */
  public static Figure convergence(StudyResults results, Reading reading) {
    if (!reading.against().equals(Reading.EVALUATIONS)) {
      throw new IllegalArgumentException(
          "A study's runs are lined up by evaluations, so that is its x axis."
              + " For steps or time, chart single searches with Charts.convergence.");
    }
    return byProblem(results, reading.optimum(), StudyViews::convergence);
  }

  private static Panel convergence(Errors errors) {
    StudyResults results = errors.results;
    List<Series> series =
        new ArrayList<>(
            bySearcher(
                results,
                (searcher, style) -> {
                  Curve median = results.quantile(errors.problem, searcher, 0.5);
                  double[] lower = errors.quantile(searcher, errors.isFlipped() ? 0.75 : 0.25);
                  double[] upper = errors.quantile(searcher, errors.isFlipped() ? 0.25 : 0.75);
                  return Series.of(
                          searcher, median.evaluations(), errors.of(median.values()), style)
                      .withBand(lower, upper);
                }));
    bySearcher(results, (searcher, style) -> stops(errors, searcher, style.color())).stream()
        .filter(stops -> stops.x().length > 0)
        .forEach(series::add);
    if (series.size() > results.searchers().size()) {
      series.add(Series.of(STOPPED, new double[0], new double[0], cross(Color.DARK_GRAY)));
    }
    return errors.panel(errors.reading.axis(), series);
  }

  private static Series stops(Errors errors, String searcher, Color color) {
    List<Run> stopped =
        errors.results.runs(errors.problem, searcher).stream().filter(Run::stoppedEarly).toList();
    return Series.of(
            searcher + ", stopped",
            stopped.stream().mapToDouble(run -> (double) run.evaluations()).toArray(),
            errors.of(stopped.stream().mapToDouble(Run::finalValue).toArray()),
            cross(color))
        .unlisted();
  }

  private static Style cross(Color color) {
    return new Style(color, null, SeriesMarkers.CROSS, 3.4);
  }

  /** The share of pairs of a run and a target that were reached, over all problems or one. */
  public static Figure ecdf(StudyResults results, @Nullable String problem) {
    List<Series> lines =
        bySearcher(
            results,
            (searcher, style) -> {
              Curve curve =
                  problem == null ? results.ecdf(searcher) : results.ecdf(problem, searcher);
              return Series.of(searcher, curve.evaluations(), curve.values(), style)
                  .as(Series.Form.STEPS);
            });
    Axis x = Axis.auto(Reading.EVALUATIONS).spaced(Axis.Spacing.LOG).with(Axis.Trait.TIGHT);
    List<String> problems = problem == null ? results.problems() : List.of(problem);
    return Figure.of(
        Panel.of(x, Axis.linear("Share of targets reached").covering(0, 1), lines)
            .titled(problems.size() == 1 ? problems.get(0) : problems.size() + " problems"));
  }

  /** The final values of the runs. */
  public static Figure boxPlot(StudyResults results) {
    return byProblem(results, Double.NaN, StudyViews::boxPlot);
  }

  private static Panel boxPlot(Errors errors) {
    StudyResults results = errors.results;
    List<String> names = new ArrayList<>();
    List<Series> boxes =
        bySearcher(
            results,
            (searcher, style) -> {
              double[] values = errors.of(results.finalValues(errors.problem, searcher));
              double[] place = new double[values.length];
              Arrays.fill(place, names.size());
              long finite = Arrays.stream(values).filter(Double::isFinite).count();
              double solvedAt = results.solvedAt(errors.problem, searcher);
              names.add(
                  searcher
                      + (Double.isFinite(solvedAt) ? "\n(at " + (long) solvedAt + ")" : "")
                      + (finite < values.length
                          ? "\n(" + finite + " of " + values.length + " runs)"
                          : ""));
              return Series.of(searcher, place, values, style).as(Series.Form.BOX).unlisted();
            });
    return errors.panel(Axis.named("", names), boxes);
  }

  private static List<Series> bySearcher(
      StudyResults results, BiFunction<String, Style, Series> series) {
    List<String> searchers = results.searchers();
    return IntStream.range(0, searchers.size())
        .mapToObj(i -> series.apply(searchers.get(i), Style.line(i)))
        .toList();
  }

  private static Figure byProblem(
      StudyResults results, double optimum, Function<Errors, Panel> panel) {
    boolean alone = results.problems().size() == 1;
    return Figure.flow(
        results.problems().stream()
            .map(p -> panel.apply(new Errors(results, p, optimum)).titled(alone ? "" : p))
            .toList());
  }

  /**
   * One problem's values as distances from its optimum, if that is known, down to the precision.
   */
  private static final class Errors {
    final StudyResults results;
    final String problem;
    final Reading reading;
    private final double floor;

    /** An optimum that is given for the chart alone solves nothing, so it brings no floor. */
    Errors(StudyResults results, String problem, double given) {
      this.results = results;
      this.problem = problem;
      double known = results.optimum(problem).orElse(Double.NaN);
      reading = new Reading(Reading.EVALUATIONS, Double.isNaN(given) ? known : given);
      floor = reading.optimum() == known ? results.precision() : Double.NEGATIVE_INFINITY;
    }

    boolean isFlipped() {
      return results.sense(problem) == Sense.MAX && !Double.isNaN(reading.optimum());
    }

    double[] of(double[] values) {
      return Arrays.stream(reading.distances(values, results.sense(problem)))
          .map(error -> Math.max(error, floor))
          .toArray();
    }

    double[] quantile(String searcher, double level) {
      return of(results.quantile(problem, searcher, level).values());
    }

    Panel panel(Axis x, List<Series> series) {
      String measure = results.measure().equals("best_eval") ? "Fitness" : results.measure();
      Axis y = Axis.auto(reading.label(measure, results.sense(problem)));
      Panel panel = Panel.of(x, y, series);
      if (floor > 0 && panel.yValues().allMatch(value -> value == floor)) {
        // Where all is solved, the values alone would give the axis no extent.
        panel = Panel.of(x, y.covering(floor, 1e4 * floor), series);
      }
      return panel.yValues().anyMatch(value -> value == floor)
          ? panel.with(Note.horizontal(floor, "solved"))
          : panel;
    }
  }
}
