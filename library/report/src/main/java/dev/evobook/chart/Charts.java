package dev.evobook.chart;

import dev.evobook.analysis.Analysis;
import dev.evobook.chart.internal.figure.Axis;
import dev.evobook.chart.internal.figure.Field;
import dev.evobook.chart.internal.figure.Figure;
import dev.evobook.chart.internal.figure.Panel;
import dev.evobook.chart.internal.figure.UserSeries;
import dev.evobook.chart.internal.view.AnimationFrames;
import dev.evobook.chart.internal.view.ArchiveView;
import dev.evobook.chart.internal.view.ContourView;
import dev.evobook.chart.internal.view.ConvergenceView;
import dev.evobook.chart.internal.view.DiagnosticViews;
import dev.evobook.chart.internal.view.EvaluationViews;
import dev.evobook.chart.internal.view.FitView;
import dev.evobook.chart.internal.view.FrozenHistory;
import dev.evobook.chart.internal.view.ImportanceView;
import dev.evobook.chart.internal.view.LandscapeView;
import dev.evobook.chart.internal.view.ParallelView;
import dev.evobook.chart.internal.view.ParetoView;
import dev.evobook.chart.internal.view.Population;
import dev.evobook.chart.internal.view.ProgressView;
import dev.evobook.chart.internal.view.RankView;
import dev.evobook.chart.internal.view.Reading;
import dev.evobook.chart.internal.view.RunView;
import dev.evobook.chart.internal.view.SliceView;
import dev.evobook.chart.internal.view.StudyViews;
import dev.evobook.chart.internal.view.Terrain;
import dev.evobook.chart.internal.xchart.XChartFigures;
import dev.evobook.internal.Facades;
import dev.evobook.problem.Problem;
import dev.evobook.search.Searcher;
import dev.evobook.search.local.Fit;
import dev.evobook.solution.Solution;
import dev.evobook.solution.SolutionBatch;
import dev.evobook.status.History;
import dev.evobook.study.StudyResults;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import tech.tablesaw.api.Table;

/**
 * Makes charts. Each holds the data as they were when it was made, and never changes the search.
 * Those made from a searcher's history may be made on any thread while it runs.
 *
 * <pre>{@code
 * var snes = Snes.on(TestFunctions.sphere(5).seed(1).build()).build();
 * snes.run(20);
 * Charts.convergence(snes).save("convergence.pdf");
 * }</pre>
 */
public final class Charts {
  private static final double[][] NO_REFERENCE = {};

  private Charts() {}

  /**
   * Status values over the course of a search: the best so far and the mean, unless keys are given.
   * Values of unlike scale get their own panels, and an axis is logarithmic where that helps.
   */
  public static Chart convergence(Searcher searcher, String... keys) {
    return convergence(FrozenHistory.of(searcher), keys);
  }

  /** As {@link #convergence(Searcher, String...)}, for a history such as one opened from a file. */
  public static Chart convergence(History history, String... keys) {
    return convergence(FrozenHistory.of(history), keys);
  }

  private static Chart convergence(FrozenHistory run, String[] keys) {
    List<String> names = List.of(keys);
    return overCourse(
        run,
        reading ->
            names.isEmpty()
                ? ConvergenceView.standard(run, reading)
                : ConvergenceView.of(run, names, reading));
  }

  /**
   * Several searches against evaluations, one line each: the best so far, unless keys are given.
   */
  public static Chart convergence(List<? extends Searcher> searchers, String... keys) {
    Map<String, History> histories = new LinkedHashMap<>();
    for (Searcher searcher : searchers) {
      String name = searcher.name();
      for (int copy = 2; histories.containsKey(name); copy++) {
        name = searcher.name() + " (" + copy + ")";
      }
      histories.put(name, searcher.history());
    }
    return convergence(histories, keys);
  }

  /** As {@link #convergence(List, String...)}, for histories under names of your choice. */
  public static Chart convergence(Map<String, History> histories, String... keys) {
    if (histories.isEmpty()) {
      throw new IllegalArgumentException("There are no runs to compare. Give at least one.");
    }
    // The order of Map.of changes from one JVM to the next, and the colours must not.
    Map<String, History> ordered =
        histories instanceof LinkedHashMap || histories instanceof java.util.SortedMap
            ? histories
            : new TreeMap<>(histories);
    List<FrozenHistory> runs =
        ordered.entrySet().stream()
            .map(e -> FrozenHistory.named(e.getKey(), e.getValue()))
            .toList();
    List<String> names = List.of(keys);
    return Chart.of(
        reading -> ConvergenceView.compare(runs, names, reading),
        new Reading(Reading.EVALUATIONS, Double.NaN));
  }

  /**
   * A study's medians against evaluations, each in a band from the lower to the upper quartile,
   * with one panel a problem. An optimum that the study was given is subtracted.
   */
  public static Chart convergence(StudyResults results) {
    return Chart.of(
        reading -> StudyViews.convergence(results, reading),
        new Reading(Reading.EVALUATIONS, Double.NaN));
  }

  /**
   * Every evaluation of a record or a journal as a dot, in order, under a line of the best feasible
   * value so far. Infeasible ones are crosses, and failed ones are counted. Each objective has a
   * panel.
   */
  public static Chart convergence(SolutionBatch evaluations) {
    Population all = Population.of(evaluations, 0);
    return Chart.of(
        reading -> EvaluationViews.convergence(all, reading),
        new Reading(Reading.EVALUATIONS, Double.NaN));
  }

  /** The runtime distribution over all of a study's problems; see {@link StudyResults#ecdf}. */
  public static Chart ecdf(StudyResults results) {
    return Chart.of(StudyViews.ecdf(results, null));
  }

  /** The runtime distribution on one of a study's problems. */
  public static Chart ecdf(StudyResults results, String problem) {
    return Chart.of(StudyViews.ecdf(results, problem));
  }

  /** The final values of a study's runs as boxes, with a dot a run and one panel a problem. */
  public static Chart boxPlot(StudyResults results) {
    return Chart.of(StudyViews.boxPlot(results));
  }

  /**
   * A study's {@link StudyResults#meanRanks mean ranks} on one axis. A bar joins searchers that
   * Nemenyi's test cannot tell apart.
   *
   * @throws IllegalArgumentException with fewer than two searchers
   */
  public static Chart criticalDifference(StudyResults results) {
    return Chart.of(RankView.criticalDifference(results.meanRanks()));
  }

  /**
   * The frame that {@code live} shows. With no names it is the view that fits the searcher, with
   * every number from your hooks. A name is a status key or one of the views {@code convergence},
   * {@code pareto}, {@code parallel}, {@code heatmap}, {@code landscape}, {@code cma} and {@code
   * feasibility}. Before the first step any key is accepted, since a hook may yet give it.
   */
  public static Chart progress(Searcher searcher, String... names) {
    FrozenHistory run = FrozenHistory.of(searcher);
    List<String> wanted = List.of(names);
    return overCourse(
        run, reading -> ProgressView.of(run, wanted, reading, () -> Terrain.kept(searcher, run)));
  }

  /** As {@link #progress(Searcher, String...)}, but for the landscape, which needs the problem. */
  public static Chart progress(History history, String... names) {
    FrozenHistory run = FrozenHistory.of(history);
    List<String> wanted = List.of(names);
    Supplier<Field> noTerrain =
        () -> {
          throw new IllegalArgumentException(
              "A landscape needs the problem, which a history lacks. Pass the searcher.");
        };
    return overCourse(run, reading -> ProgressView.of(run, wanted, reading, noTerrain));
  }

  /** The frames of {@link #progress(Searcher, String...)} over the run so far, to save as GIF. */
  public static Animation animate(Searcher searcher, String... names) {
    FrozenHistory run = FrozenHistory.of(searcher);
    List<String> wanted = names.length == 0 ? ProgressView.fitting(run) : List.of(names);
    Function<FrozenHistory, Figure> view =
        part ->
            ProgressView.of(part, wanted, run.usualReading(), () -> Terrain.kept(searcher, run));
    return new Animation(AnimationFrames.of(run, view).stream().map(Chart::of).toList(), 8);
  }

  /** The objectives against each other, pair by pair, with the non-dominated solutions marked. */
  public static Chart pareto(SolutionBatch batch) {
    return pareto(batch, NO_REFERENCE);
  }

  /** The same with a reference front, given as one row a point. */
  public static Chart pareto(SolutionBatch batch, double[][] reference) {
    return Chart.of(ParetoView.of(Population.of(batch, 0), reference));
  }

  /** The Pareto chart of a searcher's population. */
  public static Chart pareto(Searcher searcher) {
    return pareto(searcher, NO_REFERENCE);
  }

  /** The same with a reference front, given as one row a point. */
  public static Chart pareto(Searcher searcher, double[][] reference) {
    return Chart.of(ParetoView.of(population(searcher, 0), reference));
  }

  /**
   * Parallel coordinates of the named variables, outputs and objectives, coloured by the first
   * objective. With no names it shows the variables that are not fixed and the objectives, or the
   * objectives alone if there are more than two. A variable's axis spans its bounds.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public static Chart parallel(SolutionBatch batch, String... names) {
    Population population = Population.of(batch, ParallelView.MAX_VARIABLES);
    return Chart.of(ParallelView.of(population.withOutputs(batch, List.of(names)), List.of(names)));
  }

  /** The parallel coordinates of a searcher's population. */
  public static Chart parallel(Searcher searcher, String... names) {
    Problem problem = searcher.problem();
    boolean outputs =
        Arrays.stream(names)
            .anyMatch(
                name ->
                    !problem.variableNames().contains(name)
                        && !problem.objectiveNames().contains(name));
    int variables = Math.min(ParallelView.MAX_VARIABLES, problem.solutionLength());
    Population population =
        outputs
            ? Population.of(searcher.population(), variables)
                .withOutputs(searcher.population(), List.of(names))
            : population(searcher, variables);
    return Chart.of(ParallelView.of(population.after(FrozenHistory.of(searcher)), List.of(names)));
  }

  /** The archive of MAP-Elites over its features, coloured by fitness. Empty cells are white. */
  public static Chart heatmap(Searcher searcher) {
    return Chart.of(ArchiveView.of(FrozenHistory.of(searcher)));
  }

  /**
   * The fitness of a problem of two variables, with the population, the path of the center and the
   * search ellipse. It evaluates about 10,000 points, once, on a copy of the problem.
   */
  public static Chart landscape(Searcher searcher) {
    FrozenHistory run = FrozenHistory.of(searcher);
    return Chart.of(LandscapeView.of(run, Terrain.around(searcher.problem(), run)));
  }

  /** The landscape of a rectangle of your choice. */
  public static Chart landscape(
      Searcher searcher, double xMin, double xMax, double yMin, double yMax) {
    return Chart.of(
        LandscapeView.of(
            FrozenHistory.of(searcher),
            Terrain.within(searcher.problem(), xMin, xMax, yMin, yMax)));
  }

  /**
   * The diagnostic panels of CMA-ES: fitness, step size and axis ratio, center, deviations and axis
   * lengths. Other searchers with a distribution get the panels that they have data for.
   */
  public static Chart cma(Searcher searcher) {
    FrozenHistory run = FrozenHistory.of(searcher);
    return overCourse(run, reading -> DiagnosticViews.cma(run, reading));
  }

  /** The share of feasible solutions and the violation of the best, over the course of a search. */
  public static Chart feasibility(Searcher searcher) {
    FrozenHistory run = FrozenHistory.of(searcher);
    return overCourse(run, reading -> DiagnosticViews.feasibility(run, reading));
  }

  /**
   * Measurements and the fitted curve, above the residuals: each measurement less the curve.
   *
   * @param model the curve's value for a solution and a place along x
   * @throws IllegalArgumentException if the arrays are empty or differ in length
   */
  public static Chart fit(
      Fit fit, double[] x, double[] y, ToDoubleBiFunction<Solution, Double> model) {
    Solution fitted = fit.solution();
    return Chart.of(FitView.of(x, y, at -> model.applyAsDouble(fitted, at)));
  }

  /**
   * A line through your own numbers, on linear axes; {@link Chart#withLine} and others add to it.
   */
  public static Chart line(String name, double[] x, double[] y) {
    return blank().withLine(name, x, y);
  }

  /** A line for each of the columns y of a table, against its column x. */
  public static Chart line(Table table, String x, String... y) {
    return TableCharts.with(
        blank(),
        table,
        x,
        y,
        (chart, column) -> chart.withLine(TableCharts.numeric(table, x), column));
  }

  /** Your own numbers as markers; {@link Chart#withLine} and others add to it. */
  public static Chart points(String name, double[] x, double[] y) {
    return blank().withPoints(name, x, y);
  }

  /** Markers for each of the columns y of a table, against its column x. */
  public static Chart points(Table table, String x, String... y) {
    return TableCharts.with(
        blank(),
        table,
        x,
        y,
        (chart, column) -> chart.withPoints(TableCharts.numeric(table, x), column));
  }

  /**
   * One variable, output or objective of a batch against another. Unless one of them is the first
   * objective, that gives the colours.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public static Chart points(SolutionBatch batch, String x, String y) {
    Population population = Population.of(batch, ParallelView.MAX_VARIABLES);
    return Chart.of(EvaluationViews.scatter(population.withOutputs(batch, List.of(x, y)), x, y));
  }

  /** A bar for each category; {@link Chart#withBars} sets others beside them. */
  public static Chart bars(String name, List<String> categories, double[] values) {
    return blank().withBars(name, categories, values);
  }

  /** Bars for each of the columns y of a table, named by its column of categories. */
  public static Chart bars(Table table, String categories, String... y) {
    List<String> names = TableCharts.texts(table, categories);
    return TableCharts.with(
        blank(),
        table,
        categories,
        y,
        (chart, column) -> chart.withBars(column.name(), names, TableCharts.numbers(column)));
  }

  /** How many of the values fall in each bin, with bins of a round width. */
  public static Chart histogram(String name, double[] values) {
    return counts(name).withHistogram(name, values);
  }

  /**
   * The same with so many equal bins from the least value to the greatest.
   *
   * @throws IllegalArgumentException unless there are from 2 to 10,000
   */
  public static Chart histogram(String name, double[] values, int bins) {
    UserSeries.checkBins(bins);
    return counts(name).editPanels(p -> UserSeries.withHistogram(p, name, values, bins));
  }

  /** The histogram of a table's column. */
  public static Chart histogram(Table table, String column) {
    return histogram(column, TableCharts.numbers(TableCharts.numeric(table, column)));
  }

  /**
   * Any of XChart's ten kinds of chart as a figure, which has real text and needs no installed
   * font. It has the look of the other charts, apart from what you have set. A notice names each
   * setting that cannot be shown.
   *
   * @throws IllegalArgumentException if it is a kind of your own
   */
  public static Chart of(org.knowm.xchart.internal.chartpart.Chart<?, ?> xchart) {
    return Chart.of(Chart.told(XChartFigures.of(xchart)));
  }

  /**
   * Charts in rows of so many columns, with their axes lined up.
   *
   * @throws IllegalArgumentException without a column or a chart
   */
  public static Chart grid(int columns, Chart... charts) {
    if (columns < 1 || charts.length == 0) {
      throw new IllegalArgumentException(
          "A grid needs at least one column and one chart, but has "
              + columns
              + " and "
              + charts.length
              + ".");
    }
    return Chart.of(
        Figure.combine(
            Arrays.stream(charts).map(Chart::figure).toList(), Math.min(columns, charts.length)));
  }

  /**
   * Each variable's main and total effect with their intervals, over the whole space and near the
   * best. A panel whose model is poor says "cannot tell".
   *
   * @throws IllegalArgumentException if the analysis can have no model, as for a permutation
   */
  public static Chart importance(Analysis analysis) {
    return Chart.of(ImportanceView.of(Facades.open(analysis)));
  }

  /**
   * The modelled output along each variable, or along the named ones, with the others as in the
   * best solution. It shows the model's uncertainty, and where a constraint would fail.
   *
   * @throws IllegalArgumentException for an unknown variable, or if there can be no model
   */
  public static Chart slices(Analysis analysis, String... variables) {
    return Chart.of(SliceView.of(Facades.open(analysis), List.of(variables)));
  }

  /**
   * The modelled output over two variables beside its uncertainty, with the others as in the best
   * solution. What a constraint bars is tinted.
   *
   * @throws IllegalArgumentException for an unknown variable, or if there can be no model
   */
  public static Chart contours(Analysis analysis, String x, String y) {
    return Chart.of(ContourView.of(Facades.open(analysis), x, y));
  }

  /**
   * The named variables and outputs of every evaluation in order. It needs no model.
   *
   * @throws IllegalArgumentException for an unknown name
   */
  public static Chart overRun(Analysis analysis, String... names) {
    return Chart.of(RunView.of(Facades.open(analysis), List.of(names)));
  }

  private static Chart counts(String name) {
    return Chart.of(
        Figure.of(
            Panel.of(Axis.linear(name), Axis.linear("Count").with(Axis.Trait.WHOLE), List.of())));
  }

  private static Chart blank() {
    return Chart.of(Figure.of(Panel.of(Axis.linear(""), Axis.linear(""), List.of())));
  }

  private static Chart overCourse(FrozenHistory run, Function<Reading, Figure> view) {
    return Chart.of(view, run.usualReading());
  }

  /** The latest snapshot if it is whole, for it is safe to read while the search runs. */
  private static Population population(Searcher searcher, int variables) {
    FrozenHistory run = FrozenHistory.of(searcher);
    return Population.isThinned(run, variables)
        ? Population.of(searcher.population(), variables)
        : Population.of(run);
  }
}
