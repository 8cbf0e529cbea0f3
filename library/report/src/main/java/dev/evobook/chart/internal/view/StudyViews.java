package dev.evobook.chart.internal.view;

import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.Series;
import dev.evobook.chart.internal.figure.Style;
import dev.evobook.ranking.Sense;
import dev.evobook.study.Curve;
import dev.evobook.study.StudyResults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A study's results, with one panel a problem and the same style for a searcher in each. */
public final class StudyViews {
  private StudyViews() {}

  /** The median over runs, in a band from the lower to the upper quartile. */
  public static Figure convergence(StudyResults results, Reading reading) {
    if (!reading.against().equals(Reading.EVALUATIONS)) {
      throw new IllegalArgumentException(
          "A study's runs are lined up by evaluations, so that is its x axis."
              + " For steps or time, chart single searches with Charts.convergence.");
    }
    return byProblem(
        results,
        problem -> {
          Reading own = withOptimum(results, problem, reading.optimum());
          Sense sense = results.sense(problem);
          List<Series> lines =
              bySearcher(
                  results,
                  (searcher, style) -> {
                    Curve median = results.quantile(problem, searcher, 0.5);
                    double[] lower =
                        own.distances(results.quantile(problem, searcher, 0.25).values(), sense);
                    double[] upper =
                        own.distances(results.quantile(problem, searcher, 0.75).values(), sense);
                    boolean flipped = sense == Sense.MAX && !Double.isNaN(own.optimum());
                    return Series.of(
                            searcher,
                            median.evaluations(),
                            own.distances(median.values(), sense),
                            style)
                        .withBand(flipped ? upper : lower, flipped ? lower : upper);
                  });
          return Panel.of(own.axis(), Axis.auto(own.label(measure(results), sense)), lines);
        });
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
    return Figure.of(Panel.of(x, Axis.linear("Share of targets reached").covering(0, 1), lines));
  }

  /** The final values of the runs. */
  public static Figure boxPlot(StudyResults results) {
    return byProblem(
        results,
        problem -> {
          Reading own = withOptimum(results, problem, Double.NaN);
          List<Axis.Category> names = new ArrayList<>();
          List<Series> boxes =
              bySearcher(
                  results,
                  (searcher, style) -> {
                    double[] values =
                        own.distances(
                            results.finalValues(problem, searcher), results.sense(problem));
                    double[] place = new double[values.length];
                    Arrays.fill(place, results.searchers().indexOf(searcher));
                    long finite = Arrays.stream(values).filter(Double::isFinite).count();
                    names.add(
                        Axis.Category.named(
                            finite == values.length
                                ? searcher
                                : searcher + "\n(" + finite + " of " + values.length + " runs)"));
                    return Series.of(searcher, place, values, style).as(Series.Form.BOX).unlisted();
                  });
          return Panel.of(
              Axis.linear("").of(names),
              Axis.auto(own.label(measure(results), results.sense(problem))),
              boxes);
        });
  }

  private static Reading withOptimum(StudyResults results, String problem, double given) {
    return new Reading(
        Reading.EVALUATIONS,
        Double.isNaN(given) ? results.optimum(problem).orElse(Double.NaN) : given);
  }

  private static String measure(StudyResults results) {
    return results.measure().equals("best_eval") ? "Fitness" : results.measure();
  }

  private static List<Series> bySearcher(
      StudyResults results, BiFunction<String, Style, Series> series) {
    List<String> searchers = results.searchers();
    return IntStream.range(0, searchers.size())
        .mapToObj(i -> series.apply(searchers.get(i), Style.line(i)))
        .toList();
  }

  private static Figure byProblem(StudyResults results, Function<String, Panel> panel) {
    int count = results.problems().size();
    List<Panel> panels =
        results.problems().stream().map(p -> panel.apply(p).titled(count == 1 ? "" : p)).toList();
    return Figure.grid(panels, count <= 3 ? count : count == 4 ? 2 : 3);
  }
}
